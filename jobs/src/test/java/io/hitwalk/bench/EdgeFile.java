package io.hitwalk.bench;

import io.hitwalk.internal.graph.Graph;
import io.hitwalk.internal.graph.GraphShape;
import io.hitwalk.internal.graph.build.ChunkBuilder;
import io.hitwalk.internal.graph.build.PartitionedRows;
import io.hitwalk.internal.shard.LocalShards;
import io.hitwalk.internal.shard.Team;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;

/** Reads the benchmark's edge files: a header, then pairs of the numbers from 0 to n − 1. */
final class EdgeFile {
  private EdgeFile() {}

  /** The graph as one block, in which each node keeps its number. */
  static Graph read(String path) throws IOException {
    ChunkBuilder rows = new ChunkBuilder();
    List<String> lines = Files.readAllLines(Path.of(path));
    for (String line : lines.subList(1, lines.size())) {
      String[] ends = line.split(",", -1);
      rows.edge(rows.node(Long.parseLong(ends[0])), rows.node(Long.parseLong(ends[1])), 1);
    }
    return new PartitionedRows(LocalShards.of(List.of(List.of(rows.build())), Team.SOLO), 1)
        .assemble(new GraphShape(false, false, false));
  }
}
