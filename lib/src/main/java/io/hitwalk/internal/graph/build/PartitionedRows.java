package io.hitwalk.internal.graph.build;

import io.hitwalk.internal.graph.Chunk;
import io.hitwalk.internal.graph.Graph;
import io.hitwalk.internal.graph.GraphShape;
import io.hitwalk.internal.shard.Pair;
import io.hitwalk.internal.shard.Shards;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;

/** The rows of an input, each sent to the blocks that own its ends. */
public final class PartitionedRows {
  private final Splitters splitters;

  /** Each block's index and its rows. */
  private final Shards<Pair<Integer, List<Chunk>>> pieces;

  public PartitionedRows(Shards<List<Chunk>> input, int blocks) {
    Splitters cuts = Splitters.of(input, blocks);
    this.splitters = cuts;
    this.pieces =
        input
            .shuffle(blocks, chunks -> indexed(blocks == 1 ? List.of(chunks) : cuts.split(chunks)))
            .map(PartitionedRows::join);
  }

  private static List<Pair<Integer, List<Chunk>>> indexed(List<List<Chunk>> pieces) {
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
