package io.hitwalk.internal.resume;

import static io.hitwalk.internal.option.GraphOptions.FIRST_STEP;
import static io.hitwalk.internal.option.QueryOptions.CHECKPOINT_DIR;

import io.hitwalk.FirstStep;
import io.hitwalk.internal.graph.Block;
import io.hitwalk.internal.hitting.horizon.HorizonSolver;
import io.hitwalk.internal.hitting.solvers.Method;
import io.hitwalk.internal.job.Avoidance;
import io.hitwalk.internal.job.Run;
import io.hitwalk.internal.job.SolverChoice;
import io.hitwalk.internal.option.Checks;
import io.hitwalk.internal.result.BatchResult;
import io.hitwalk.internal.result.CheckpointCodec;
import io.hitwalk.internal.result.HittingQuery;
import io.hitwalk.internal.result.Selection;
import io.hitwalk.internal.result.Targets;
import io.hitwalk.internal.shard.Hashes;
import io.hitwalk.internal.shard.Pair;
import io.hitwalk.internal.stationary.Equilibrium;
import io.hitwalk.internal.stationary.MarkovChain;
import io.hitwalk.internal.store.Checkpoints;
import io.hitwalk.internal.walk.Transitions;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.function.Consumer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.apache.commons.codec.digest.DigestUtils;
import org.apache.commons.lang3.StringUtils;
import org.jspecify.annotations.Nullable;

/**
 * All that is known of version 1's checkpoints: how to find them, and which to trust. Those that
 * can be trusted are copied into the job's own folder, so no other class meets the old ones.
 *
 * <p>Version 1 named a job by 64-bit hashes, which were the same for "all rows" and "no rows", and
 * for some names of sets. So a finished batch must show that it answers this query, and is still
 * doubted wherever that version could compute it wrongly. An iterate depends on neither rows nor
 * names, and the solver certifies whatever it starts from.
 */
record Version1Checkpoints(Checkpoints old, @Nullable HittingQuery query, boolean batchesMayBeRight)
    implements Serializable {

  static final Pattern FOLDER = Pattern.compile("hitwalk-[0-9a-f]{16}");

  /** All weights shared one scale, which was far from underflow within this ratio. */
  private static final double SAFE_WEIGHT_RATIO = 1e100;

  /** A horizon N dropped probabilities up to 1e-20 / N², which is rounding beside this / N². */
  private static final double SAFE_PROBABILITY = 1e-4;

  /** An iterate over states in the replicated layout, with its batch's first target. */
  private static final Pattern STATE_ITERATE =
      Pattern.compile("iterate-targets-\\d+-\\d+-from-(\\d+)-(?!horizon-)(.*)");

  private enum Verdict {
    TRUSTED,
    DOUBTED,
    OF_ANOTHER_JOB
  }

  /**
   * Fills a store that is still empty with what version 1 saved of the same work.
   *
   * @param query null for a command that solves only for π̂
   * @param isFirstWalk false for the later walks of a job, each of which had its own folder
   * @param onSuccess takes the removal of this job's old files
   */
  static void adopt(
      Run run,
      MarkovChain chain,
      @Nullable HittingQuery query,
      Checkpoints store,
      boolean isFirstWalk,
      Consumer<Runnable> onSuccess) {
    List<String> folders = store.neighbours(FOLDER);
    if (folders.isEmpty()) {
      return;
    }
    String fingerprint = isNewQuestion(run, chain, query) ? "" : fingerprint(run, chain, query);
    String folder = "hitwalk-" + DigestUtils.sha256Hex(fingerprint).substring(0, 16);
    if (!folders.contains(folder)) {
      if (isFirstWalk) {
        run.progress.notice(
            "%s holds checkpoints of version 1 with other input or options. They are not used, and are left as they are.%s",
            run.query.get(CHECKPOINT_DIR),
            fingerprint.isEmpty() ? "" : layoutAdvice(run, store, folders));
      }
      return;
    }
    Checkpoints old = store.neighbour(folder, fingerprint);
    Version1Checkpoints judge =
        new Version1Checkpoints(old, query, query != null && batchesMayBeRight(run, chain, query));
    boolean copy = store.names().isEmpty();
    List<Pair<String, Verdict>> verdicts =
        chain.graph().blocks().collect(block -> judge.review(block, copy ? store : null)).stream()
            .flatMap(List::stream)
            .toList();
    Set<String> foreign = named(verdicts, Verdict.OF_ANOTHER_JOB);
    int unused = foreign.size() + named(verdicts, Verdict.DOUBTED).size();
    if (copy && unused > 0) {
      run.progress.notice(
          "%,d checkpoint files in %s are of version 1 and cannot be trusted for this job. That work is done again.",
          unused, run.query.get(CHECKPOINT_DIR));
    }
    onSuccess.accept(() -> old.clearAllBut(foreign));
  }

  /** Version 1 could not ask these, so their fingerprint would be that of another question. */
  private static boolean isNewQuestion(Run run, MarkovChain chain, @Nullable HittingQuery query) {
    return chain.teleport() > 0
        || Avoidance.isAsked(run.query)
        || run.graph.shape().hasCosts()
        || (query != null && query.stationaryTimes);
  }

  /** The blocks also depend on the heap and the cores, which may have changed. */
  private static String layoutAdvice(Run run, Checkpoints store, List<String> folders) {
    return folders.stream()
        .map(folder -> blocksOf(store.neighbour(folder, "").names()))
        .filter(blocks -> blocks > 0 && blocks != run.graph.blocks().count())
        .findFirst()
        .map(blocks -> blocks == 1 ? "replicated" : "partitioned --partitions " + blocks)
        .map(" If they are this job's, --layout %s goes on from them."::formatted)
        .orElse("");
  }

  /** How many blocks some checkpoints are of. Each name ends with its block's index. */
  private static long blocksOf(Set<String> names) {
    return names.stream().map(name -> StringUtils.substringAfterLast(name, '-')).distinct().count();
  }

  private static Set<String> named(List<Pair<String, Verdict>> verdicts, Verdict verdict) {
    return verdicts.stream()
        .filter(file -> file.second == verdict)
        .map(file -> file.first)
        .collect(Collectors.toSet());
  }

  /**
   * Version 1 saved batches even if the solve for π̂ had failed, broke ties among the nearest by
   * rounding, left deviations out of its bound, and lost light parts of a graph to underflow.
   */
  private static boolean batchesMayBeRight(Run run, MarkovChain chain, HittingQuery query) {
    boolean needsStationary =
        query.needsStationary() || run.spec.options.get(FIRST_STEP) == FirstStep.EQUILIBRIUM;
    return (!needsStationary || chain.isNetwork())
        && query.selection.top == 0
        && (!query.goal.moments || (query.horizon == 0 && chain.graph().blocks().count() == 1))
        && weightRatio(chain) <= SAFE_WEIGHT_RATIO;
  }

  private static double weightRatio(MarkovChain chain) {
    DoubleSummaryStatistics weights =
        chain.graph().blocks().collect(block -> extremeWeights(block)).stream()
            .flatMapToDouble(Arrays::stream)
            .summaryStatistics();
    return weights.getCount() == 0 ? 1 : weights.getMax() / weights.getMin();
  }

  private static double[] extremeWeights(Block block) {
    if (block.out.weight == null || block.out.arcs() == 0) {
      return new double[0];
    }
    DoubleSummaryStatistics weights = Arrays.stream(block.out.weight).summaryStatistics();
    return new double[] {weights.getMin(), weights.getMax()};
  }

  /** Judges a block's files, and copies those that are trusted if there is a store to take them. */
  private List<Pair<String, Verdict>> review(Block block, @Nullable Checkpoints store) {
    List<Pair<String, Verdict>> verdicts = new ArrayList<>();
    for (String name : old.names()) {
      if (name.endsWith("-block-" + block.index)) {
        Verdict verdict =
            name.startsWith("iterate-") ? iterate(name, block, store) : batch(name, block, store);
        verdicts.add(new Pair<>(name, verdict));
      }
    }
    return verdicts;
  }

  /** Nothing certifies a horizon's snapshot, but only its moments could be wrong. */
  private Verdict iterate(String name, Block block, @Nullable Checkpoints store) {
    boolean ofHorizon = name.contains("-horizon-");
    double[] vector = old.load(name, CheckpointCodec::readDoubles).orElse(null);
    if (vector == null || (ofHorizon && Objects.requireNonNull(query).goal.moments)) {
      return Verdict.DOUBTED;
    }
    // The odd entries are probabilities of arriving, which version 1 did not scale.
    for (int at = 1; ofHorizon && at < vector.length; at += 2) {
      vector[at] *= HorizonSolver.SCALE;
    }
    if (store != null && !name.contains("-horizon-moments-")) {
      store.save(
          withOwnRange(name, vector.length / Math.max(1, block.states())),
          out -> CheckpointCodec.writeDoubles(out, vector));
    }
    return Verdict.TRUSTED;
  }

  /**
   * Names an iterate as if its batch had been a whole task. Batches over states were narrower than
   * those of the node form, and a task's range does not show how it was cut.
   */
  private static String withOwnRange(String name, int width) {
    Matcher iterate = STATE_ITERATE.matcher(name);
    if (!iterate.matches()) {
      return name;
    }
    long first = Long.parseLong(iterate.group(1));
    return "iterate-targets-%1$s-%2$s-from-%1$s-%3$s"
        .formatted(first, first + width, iterate.group(2));
  }

  private Verdict batch(String name, Block block, @Nullable Checkpoints store) {
    List<BatchResult> results = old.load(name, CheckpointCodec::readResults).orElse(null);
    if (results == null || query == null) {
      return Verdict.DOUBTED;
    }
    long target = Long.parseLong(name.split("-", -1)[1]);
    for (BatchResult result : results) {
      if ((result.entries == null) != query.selection.isAll()) {
        return Verdict.OF_ANOTHER_JOB;
      }
      for (Object label : result.labels) {
        if (!isLabel(label, query.targets, target++, block)) {
          return Verdict.OF_ANOTHER_JOB;
        }
      }
    }
    if (!batchesMayBeRight || (query.horizon > 0 && wasCut(name, results, query.horizon))) {
      return Verdict.DOUBTED;
    }
    List<BatchResult> proved =
        query.goal.moments ? withDeviationsBounded(results, query.goal.tolerance) : results;
    if (proved == null) {
      return Verdict.DOUBTED;
    }
    if (store != null) {
      store.save(name, out -> CheckpointCodec.writeResults(out, proved));
    }
    return Verdict.TRUSTED;
  }

  /** Null if some bound then misses the tolerance, or a conditional time may have underflowed. */
  private static @Nullable List<BatchResult> withDeviationsBounded(
      List<BatchResult> results, double tolerance) {
    List<BatchResult> bounded =
        results.stream().map(result -> Version1Deviations.bounded(result, tolerance)).toList();
    boolean sound =
        bounded.stream()
                .flatMap(result -> Arrays.stream(result.targets))
                .allMatch(row -> row.outcome.converged())
            && probabilities(results).noneMatch(p -> p > 0 && p < Equilibrium.LEAST);
    return sound ? bounded : null;
  }

  /** A node's id is checked by the block that owns it, and a batch needs all of its blocks. */
  private static boolean isLabel(Object label, Targets targets, long position, Block block) {
    int node = block.nodeOfNumber(targets.members(position)[0]);
    return targets.areSets()
        ? label.equals(targets.name(position))
        : node < 0 || label.equals(block.id(node));
  }

  /** True if a horizon may have stopped early at the cost of a probability that was kept. */
  private boolean wasCut(String name, List<BatchResult> results, long horizon) {
    // Block 0 has the counts of sweeps.
    boolean tookEveryStep =
        old.load(name.replaceFirst("\\d+$", "0"), CheckpointCodec::readResults)
            .filter(
                first ->
                    first.stream()
                        .flatMap(result -> Arrays.stream(result.targets))
                        .allMatch(row -> row.outcome.sweeps == horizon - 1))
            .isPresent();
    return !tookEveryStep
        && probabilities(results).anyMatch(p -> p < SAFE_PROBABILITY / horizon / horizon);
  }

  private static DoubleStream probabilities(List<BatchResult> results) {
    return results.stream()
        .map(result -> result.times.probability)
        .filter(Objects::nonNull)
        .flatMapToDouble(Arrays::stream);
  }

  private static String fingerprint(Run run, MarkovChain chain, @Nullable HittingQuery query) {
    boolean fromData = chain.walk().parameters().isEmpty();
    return String.join(
        "|",
        chain.graph().blocks().collect(block -> hash(block)).toString(),
        chain.walk().describe(),
        fromData ? chain.matrix().rows().collect(steps -> hash(steps)).toString() : "",
        Checks.word(run.spec.options.get(FIRST_STEP)),
        query == null
            ? run.command
            : fingerprint(
                query, SolverChoice.choose(chain.walk(), run.query, run.graph.shape()).method()));
  }

  private static String fingerprint(HittingQuery query, Method method) {
    return String.join(
        ",",
        Long.toString(hash(query.targets)),
        Long.toString(hash(query.selection)),
        Boolean.toString(query.access),
        Double.toString(query.goal.tolerance),
        Boolean.toString(query.goal.stateTimes),
        Boolean.toString(query.goal.moments),
        // Version 1 had no node form, and took BiCGStab for such walks.
        (method == Method.NODES ? Method.BICGSTAB : method).name(),
        Long.toString(query.horizon));
  }

  private static long hash(Block block) {
    long hash = block.directed ? 1 : 0;
    for (int node = 0; node < block.nodes(); node++) {
      hash = block.id(node).toString().chars().asLongStream().reduce(hash, Hashes::combine);
      hash = Hashes.combine(hash, -1L - block.out.degree(node));
      for (int arc = block.out.start[node]; arc < block.out.start[node + 1]; arc++) {
        hash = Hashes.combine(hash, block.out.other[arc]);
        hash = Hashes.combine(hash, Double.doubleToLongBits(block.out.weight(arc)));
      }
    }
    for (int[] values : List.of(block.ownership.ranges(), block.in.start, block.in.other)) {
      hash = Arrays.stream(values).asLongStream().reduce(hash, Hashes::combine);
    }
    return hash;
  }

  private static long hash(Transitions steps) {
    long[] hash = {0};
    steps.forEachWord(word -> hash[0] = Hashes.combine(hash[0], word));
    return hash[0];
  }

  private static long hash(Targets targets) {
    int count = targets.isAll() ? 0 : (int) targets.count();
    Object[] names =
        targets.areSets() ? IntStream.range(0, count).mapToObj(targets::name).toArray() : null;
    return hash(
        Hashes.combine(targets.count(), Arrays.hashCode(names)), targets.batch(0, count).members);
  }

  private static long hash(Selection selection) {
    return hash(selection.top, selection.lists());
  }

  private static long hash(long seed, long[][] lists) {
    long hash = seed;
    for (long[] list : lists) {
      hash = Arrays.stream(list).reduce(Hashes.combine(hash, -1), Hashes::combine);
    }
    return hash;
  }
}
