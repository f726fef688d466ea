package io.hitwalk.internal.spark;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.spark.storage.BlockManagerId;

/**
 * An assignment of blocks to executors. Each block has a home, which runs its tasks, and a spare,
 * which keeps its second copy.
 *
 * <p>The numbers of blocks at any two homes differ by at most one. A spare is on another host if
 * there is one, and else on another executor if there is one.
 */
final class BlockHomes implements Serializable {
  private final List<BlockManagerId> executors;

  /** For each block its home and then its spare, as far as there are executors for them. */
  private final List<List<BlockManagerId>> holders;

  private BlockHomes(List<BlockManagerId> executors, List<List<BlockManagerId>> holders) {
    this.executors = executors;
    this.holders = holders;
  }

  static BlockHomes unassigned(int blocks) {
    return new BlockHomes(List.of(), Collections.nCopies(blocks, List.of()));
  }

  /** The first {@code copies} of a block's home and spare. */
  List<BlockManagerId> holders(int block, int copies) {
    return holders.get(block).stream().limit(copies).toList();
  }

  /**
   * The assignment to other executors. A block stays at home if its home has room, and else goes to
   * its spare if that has room, so that little has to be copied. Ties go to earlier executors.
   */
  BlockHomes over(List<BlockManagerId> live) {
    if (live.equals(executors)) {
      return this;
    } else if (live.isEmpty()) {
      return unassigned(holders.size());
    }
    List<BlockManagerId> homes = homes(live);
    List<BlockManagerId> spares = spares(homes, live);
    return new BlockHomes(
        List.copyOf(live),
        IntStream.range(0, holders.size())
            .mapToObj(block -> Stream.of(homes.get(block), spares.get(block)).distinct().toList())
            .toList());
  }

  private List<BlockManagerId> homes(List<BlockManagerId> live) {
    Set<BlockManagerId> members = Set.copyOf(live);
    int share = holders.size() / live.size();
    int extras = holders.size() % live.size();
    Load load = new Load();
    Map<Integer, BlockManagerId> homes = new HashMap<>();
    for (int copy = 0; copy < 2; copy++) {
      for (int block = 0; block < holders.size(); block++) {
        if (homes.containsKey(block) || copy >= holders.get(block).size()) {
          continue;
        }
        BlockManagerId holder = holders.get(block).get(copy);
        boolean isExtra = load.of(holder) == share && extras > 0;
        if (members.contains(holder) && (load.of(holder) < share || isExtra)) {
          extras -= isExtra ? 1 : 0;
          homes.put(block, load.add(holder));
        }
      }
    }
    List<BlockManagerId> inOrder = new ArrayList<>();
    for (int block = 0; block < holders.size(); block++) {
      inOrder.add(homes.computeIfAbsent(block, homeless -> load.add(load.least(live))));
    }
    return inOrder;
  }

  /** Each spare is at first a holder of the block, and then gives way to one that has less. */
  private List<BlockManagerId> spares(List<BlockManagerId> homes, List<BlockManagerId> live) {
    if (live.size() == 1) {
      return homes;
    }
    boolean oneHost = live.stream().map(BlockManagerId::host).distinct().count() == 1;
    Map<BlockManagerId, List<BlockManagerId>> candidates = new HashMap<>();
    Load load = new Load();
    List<BlockManagerId> spares = new ArrayList<>();
    for (int block = 0; block < holders.size(); block++) {
      List<BlockManagerId> others =
          candidates.computeIfAbsent(
              homes.get(block),
              home -> live.stream().filter(other -> apart(home, other, oneHost)).toList());
      Optional<BlockManagerId> holder =
          holders.get(block).stream().filter(others::contains).findFirst();
      spares.add(load.add(holder.orElseGet(() -> load.least(others))));
    }
    for (boolean moved = true; moved; ) {
      moved = false;
      for (int block = 0; block < holders.size(); block++) {
        BlockManagerId least = load.least(Objects.requireNonNull(candidates.get(homes.get(block))));
        if (load.of(least) + 1 < load.of(spares.get(block))) {
          load.remove(spares.set(block, load.add(least)));
          moved = true;
        }
      }
    }
    return spares;
  }

  private static boolean apart(BlockManagerId home, BlockManagerId spare, boolean oneHost) {
    return oneHost ? !home.equals(spare) : !home.host().equals(spare.host());
  }

  /** How many blocks each executor and each host has been given so far. */
  private static final class Load {
    private final Map<BlockManagerId, Integer> ofExecutor = new HashMap<>();
    private final Map<String, Integer> ofHost = new HashMap<>();

    int of(BlockManagerId executor) {
      return ofExecutor.getOrDefault(executor, 0);
    }

    BlockManagerId add(BlockManagerId executor) {
      ofExecutor.merge(executor, 1, Integer::sum);
      ofHost.merge(executor.host(), 1, Integer::sum);
      return executor;
    }

    void remove(BlockManagerId executor) {
      ofExecutor.merge(executor, -1, Integer::sum);
      ofHost.merge(executor.host(), -1, Integer::sum);
    }

    BlockManagerId least(List<BlockManagerId> executors) {
      return Collections.min(
          executors,
          Comparator.comparingInt(this::of)
              .thenComparingInt(executor -> ofHost.getOrDefault(executor.host(), 0)));
    }
  }
}
