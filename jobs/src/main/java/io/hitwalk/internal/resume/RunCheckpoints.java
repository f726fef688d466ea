package io.hitwalk.internal.resume;

import static java.util.stream.Collectors.counting;
import static java.util.stream.Collectors.groupingBy;
import static java.util.stream.Collectors.joining;
import static java.util.stream.Collectors.mapping;
import static java.util.stream.Collectors.toList;

import io.hitwalk.internal.graph.Digest;
import io.hitwalk.internal.hitting.horizon.HorizonSolver;
import io.hitwalk.internal.job.Run;
import io.hitwalk.internal.option.OptionValues;
import io.hitwalk.internal.option.QueryOptions;
import io.hitwalk.internal.result.CheckpointCodec;
import io.hitwalk.internal.result.HittingQuery;
import io.hitwalk.internal.shard.Pair;
import io.hitwalk.internal.stationary.MarkovChain;
import io.hitwalk.internal.store.Checkpoints;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Consumer;
import org.apache.spark.sql.SparkSession;
import org.jspecify.annotations.Nullable;

/** Opens a run's checkpoints, tells the user what an earlier run left there, and removes them. */
public final class RunCheckpoints {
  private final Run run;
  private final String dir;
  private final Checkpoints job;
  private final List<Runnable> removals = new ArrayList<>();
  private boolean isFirstWalk = true;
  private long finishedInAll;
  private long iteratesInAll;

  /**
   * @param request as in {@link JobDigest#of}
   */
  public RunCheckpoints(Run run, String dir, Consumer<Digest> request) {
    this.run = run;
    this.dir = dir;
    job =
        Checkpoints.open(
            run.spark.sessionState().newHadoopConf(),
            dir,
            JobDigest.of(run, request),
            text -> run.progress.notice("%s", text));
  }

  /**
   * The checkpoints of the work on one chain. A job that compares walks has a part for each.
   *
   * @param query null for a command that solves only for π̂
   */
  public Checkpoints open(MarkovChain chain, @Nullable HittingQuery query) {
    Checkpoints store = chain.equals(run.chain) ? job : job.part(partName(chain));
    if (query != null && query.role == HittingQuery.Role.REST) {
      // Which nodes are left to solve for can depend on the heap, and so differ in a rerun.
      Digest digest = new Digest();
      query.addTo(digest);
      store = job.part(partName(chain) + "-" + digest.finish().substring(0, 32));
    }
    Version1Checkpoints.adopt(run, chain, query, store, isFirstWalk, removals::add);
    isFirstWalk = false;
    announce(store, query != null && query.goal.moments);
    return store;
  }

  /** True if a query may resume from version 1, and so needs the blocks of that version. */
  public static boolean mayBeOfVersion1(SparkSession spark, OptionValues query) {
    return query.has(QueryOptions.CHECKPOINT_DIR)
        && Checkpoints.holds(
            spark.sessionState().newHadoopConf(),
            query.get(QueryOptions.CHECKPOINT_DIR),
            Version1Checkpoints.FOLDER);
  }

  private static String partName(MarkovChain chain) {
    return new TreeMap<>(chain.walk().parameters())
        .entrySet().stream()
            .map(parameter -> parameter.getKey() + "-" + parameter.getValue())
            .collect(joining("-"));
  }

  /** Removes the job's checkpoints, once its result is safe. */
  public void remove() {
    removals.forEach(Runnable::run);
    job.clear();
  }

  private void announce(Checkpoints store, boolean moments) {
    Set<String> names = store.names();
    if (names.isEmpty()) {
      return;
    }
    List<String> damaged =
        run.context
            .parallelize(new ArrayList<>(names))
            .filter(name -> store.load(name, in -> true).isEmpty())
            .collect();
    if (!damaged.isEmpty()) {
      run.progress.notice(
          "%,d checkpoint files in %s are damaged or belong to another run, such as %s. That work is done again.",
          damaged.size(), dir, damaged.get(0));
    }
    Set<String> sound = new HashSet<>(names);
    damaged.forEach(sound::remove);
    List<String> unusable = unusableHorizonFiles(store, sound, moments);
    if (!unusable.isEmpty()) {
      run.progress.notice(
          "A horizon's snapshot in %s lacks a file or mixes steps. That work is done again.", dir);
    }
    unusable.forEach(sound::remove);
    long iterates = count(sound, "iterate-", 1);
    long finished = count(sound, "targets-", run.graph.blocks().count());
    if (iterates + finished > 0) {
      run.progress.notice(
          "Resuming from %s, with %,d finished batches and %,d saved iterates.",
          dir, finished, iterates);
      finishedInAll += finished;
      iteratesInAll += iterates;
      run.findings.put("resumed", Map.of("batches", finishedInAll, "iterates", iteratesInAll));
    }
  }

  /** The files of the snapshots that {@link HorizonSolver} will refuse. */
  private List<String> unusableHorizonFiles(Checkpoints store, Set<String> names, boolean moments) {
    List<String> files = names.stream().filter(name -> name.contains("-horizon-")).toList();
    if (files.isEmpty()) {
      return files;
    }
    int whole =
        HorizonSolver.snapshotVectors(moments, run.query.has(QueryOptions.TELEPORT))
            * run.graph.blocks().count();
    Map<String, List<Double>> stepsByBatch =
        run
            .context
            .parallelize(new ArrayList<>(files))
            .map(name -> new Pair<>(batchOf(name), stepOf(store, name)))
            .collect()
            .stream()
            .collect(groupingBy(file -> file.first, mapping(file -> file.second, toList())));
    stepsByBatch.values().removeIf(steps -> Collections.frequency(steps, steps.get(0)) == whole);
    return files.stream().filter(name -> stepsByBatch.containsKey(batchOf(name))).toList();
  }

  private static String batchOf(String horizonFile) {
    return horizonFile.substring(0, horizonFile.indexOf("-horizon-"));
  }

  private static double stepOf(Checkpoints store, String name) {
    return store
        .load(name, CheckpointCodec::readDoubles)
        .map(all -> all[all.length - 1])
        .orElse(0.0);
  }

  /** How many checkpoints of a kind have at least so many of their blocks. */
  private static long count(Set<String> names, String kind, int blocks) {
    return names.stream()
        .filter(name -> name.startsWith(kind))
        .collect(groupingBy(name -> name.replaceFirst("-block-\\d+$", ""), counting()))
        .values()
        .stream()
        .filter(found -> found >= blocks)
        .count();
  }
}
