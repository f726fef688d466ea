package io.hitwalk.internal.layout;

import io.hitwalk.internal.graph.Block;
import io.hitwalk.internal.result.Answerer;
import io.hitwalk.internal.result.BatchResult;
import io.hitwalk.internal.result.CheckpointCodec;
import io.hitwalk.internal.result.HittingQuery;
import io.hitwalk.internal.result.SolveTotals;
import io.hitwalk.internal.shard.Shards;
import io.hitwalk.internal.store.Checkpoints;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** How targets are cut into batches, and how a finished range of them is saved and found again. */
final class Batches {
  private Batches() {}

  /** Where the batch that starts at {@code from} ends. The kernels like powers of two. */
  static long end(HittingQuery question, long from, long to, int width) {
    long count = Math.min(width, to - from);
    boolean anyWidth = question.method == HittingQuery.Method.NETWORK || count % 4 == 0;
    return from + (anyWidth ? count : count > 4 ? count - count % 4 : Long.highestOneBit(count));
  }

  static String name(long from, long to) {
    return "targets-" + from + "-" + to;
  }

  /** How far the work has come, for a line of progress. */
  static String describe(SolveTotals soFar, long targets) {
    String done = String.format(Locale.ROOT, "%,d of %,d targets done", soFar.targets(), targets);
    return soFar.targets() == 0
        ? done
        : String.format(Locale.ROOT, "%s, worst bound %.1e", done, soFar.worstBound());
  }

  static SolveTotals tally(Shards<List<BatchResult>> harvests) {
    return SolveTotals.sum(harvests.collect(SolveTotals::of));
  }

  /**
   * A range's harvests: from the checkpoints if all are whole, else computed, and saved if good.
   *
   * @param save as in {@link Attempt#savesBatches}
   */
  static Shards<List<BatchResult>> resumeOrCompute(
      Answerer answerer,
      @Nullable Checkpoints checkpoints,
      boolean save,
      String name,
      Supplier<Shards<List<BatchResult>>> compute) {
    if (checkpoints == null) {
      return compute.get();
    }
    Shards<Block> blocks = answerer.blocks();
    String stem = name + "-block-";
    Set<String> names = checkpoints.names();
    if (IntStream.range(0, blocks.count()).allMatch(block -> names.contains(stem + block))) {
      Shards<List<BatchResult>> saved =
          blocks
              .map(
                  b ->
                      checkpoints
                          .load(stem + b.index, CheckpointCodec::readHarvests)
                          .orElseGet(ArrayList::new))
              .seal();
      if (!saved.collect(List::isEmpty).contains(true)) {
        return saved;
      }
      saved.free();
    }
    Shards<List<BatchResult>> computed = compute.get();
    if (save && tally(computed).failures() == 0) {
      blocks
          .zip(
              computed,
              (block, harvests) -> {
                checkpoints.save(
                    stem + block.index, out -> CheckpointCodec.writeHarvests(out, harvests));
                return 0;
              })
          .collect(done -> done);
      checkpoints.names().stream()
          .filter(saved -> saved.startsWith(IterateSnapshots.prefix(name)))
          .forEach(checkpoints::delete);
    }
    return computed;
  }
}
