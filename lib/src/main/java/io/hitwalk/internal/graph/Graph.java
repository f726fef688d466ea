package io.hitwalk.internal.graph;

import io.hitwalk.internal.shard.Pair;
import io.hitwalk.internal.shard.Shards;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * A graph as edge blocks. The arcs are the line graph's vertices; its own arcs are never stored.
 *
 * @param blocks the blocks, sealed
 */
public record Graph(Shards<Block> blocks, GraphStatistics census, GraphShape shape) {
  /** The rows of an input, each with the blocks that need it. */
  public static final class Rows {
    private final Shards<Pair<Integer, List<Chunk>>> pieces;
    private final Splitters splitters;

    /** Deals rows out to a number of blocks. */
    public Rows(Shards<List<Chunk>> input, int blocks) {
      Splitters cuts = Splitters.of(input, blocks);
      this.splitters = cuts;
      this.pieces =
          input
              .shuffle(
                  blocks, chunks -> address(blocks == 1 ? List.of(chunks) : cuts.split(chunks)))
              .map(Rows::join);
    }

    private static List<Pair<Integer, List<Chunk>>> address(List<List<Chunk>> pieces) {
      return IntStream.range(0, pieces.size())
          .mapToObj(block -> new Pair<>(block, pieces.get(block)))
          .toList();
    }

    private static Pair<Integer, List<Chunk>> join(List<Pair<Integer, List<Chunk>>> pieces) {
      List<Chunk> chunks = new ArrayList<>();
      pieces.forEach(piece -> chunks.addAll(piece.second));
      return new Pair<>(pieces.get(0).first, chunks);
    }

    /** Each block's rows. */
    public Shards<List<Chunk>> chunks() {
      return pieces.map(piece -> piece.second);
    }

    /** Builds the blocks. */
    public Graph assemble(GraphShape shape) {
      Splitters cuts = splitters;
      return Graph.of(
          pieces.map(piece -> new BlockAssembler(piece.second, shape, cuts, piece.first).block()),
          shape);
    }
  }

  /** Numbers the nodes and states of new blocks through, and counts them. */
  static Graph of(Shards<Block> unnumbered, GraphShape shape) {
    Shards<Block> kept = unnumbered.keep();
    try {
      List<GraphStatistics> parts = kept.collect(GraphStatistics::ofBlock);
      long[] firstNode = new long[parts.size()];
      long[] firstState = new long[parts.size()];
      for (int block = 1; block < parts.size(); block++) {
        firstNode[block] = firstNode[block - 1] + parts.get(block - 1).nodes();
        firstState[block] = firstState[block - 1] + parts.get(block - 1).states();
      }
      Shards<Block> blocks =
          kept.map(block -> block.startingAt(firstNode[block.index], firstState[block.index]));
      return new Graph(
          blocks.seal(), parts.stream().reduce(GraphStatistics::add).orElseThrow(), shape);
    } finally {
      kept.free();
    }
  }

  /** The number of each key's node, or −1 where there is none. */
  public long[] numbersOf(List<Object> keys) {
    Object[] wanted = keys.toArray();
    long[] numbers = new long[wanted.length];
    Arrays.fill(numbers, -1);
    for (List<long[]> found : blocks.collect(block -> find(block, wanted))) {
      found.forEach(entry -> numbers[(int) entry[0]] = entry[1]);
    }
    return numbers;
  }

  private static List<long[]> find(Block block, Object[] keys) {
    List<long[]> found = new ArrayList<>();
    for (int i = 0; i < keys.length; i++) {
      int node = block.nodeOfVertex(block.ids.indexOf(keys[i]));
      if (node >= 0) {
        found.add(new long[] {i, block.firstNode + node});
      }
    }
    return found;
  }

  /** The key of each of some nodes. */
  public List<Object> keysOf(long[] numbers) {
    Object[] keys = new Object[numbers.length];
    for (List<Pair<Integer, Object>> found : blocks.collect(block -> name(block, numbers))) {
      found.forEach(entry -> keys[entry.first] = entry.second);
    }
    return Arrays.asList(keys);
  }

  private static List<Pair<Integer, Object>> name(Block block, long[] numbers) {
    List<Pair<Integer, Object>> found = new ArrayList<>();
    for (int i = 0; i < numbers.length; i++) {
      if (block.nodeOfNumber(numbers[i]) >= 0) {
        found.add(new Pair<>(i, block.id(block.nodeOfNumber(numbers[i]))));
      }
    }
    return found;
  }

  public void free() {
    blocks.free();
  }
}
