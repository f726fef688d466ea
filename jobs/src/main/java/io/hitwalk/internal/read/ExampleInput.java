package io.hitwalk.internal.read;

import java.util.ArrayList;
import java.util.List;
import org.apache.spark.api.java.JavaSparkContext;

/** Generates an {@link Example}, a range of nodes to a task. */
final class ExampleInput {
  private static final long EDGES_PER_TASK = 1_250_000;

  private ExampleInput() {}

  static Input read(JavaSparkContext context, String name, ReadOptions options) {
    Example example = Example.named(name);
    String what = "--example";
    options.refuseTextOptions(what);
    options.refuseIdColumns(what);
    ReadOptions.refuse(options.weightColumn != null, "--weight-column", what);
    ReadOptions.refuse(options.format != null, "--format", what);
    ReadOptions.refuse(options.encoding != null, "--encoding", what);
    ReadOptions.refuse(options.idAttribute != null, "--id-attribute", what);

    long tasks = (example.edges + EDGES_PER_TASK - 1) / EDGES_PER_TASK;
    List<long[]> ranges = new ArrayList<>();
    for (long task = 0; task < tasks; task++) {
      ranges.add(
          new long[] {
            example.firstNode + example.nodes * task / tasks,
            example.firstNode + example.nodes * (task + 1) / tasks
          });
    }
    Example.Rule rule = example.rule;
    Scan scan =
        Scan.of(
            context.parallelize(ranges, ranges.size()),
            (range, sink) -> open(rule, range[0], range[1], sink),
            options.directed,
            "row");
    return new Account(name, "example", Shape.EDGES, options).settle(scan, ledger -> {});
  }

  private static Cursor open(Example.Rule rule, long from, long to, Sink sink) {
    Tally tally = sink.begin("the example", true);
    return new Cursor() {
      private long next = from;

      @Override
      public boolean advance() {
        if (next == to) {
          return false;
        }
        int node = sink.node(next);
        rule.earlierNeighbours(
            next++,
            other -> {
              tally.note(Mark.ROW);
              sink.edge(sink.node(other), node, 1, Direction.UNDIRECTED);
            });
        return true;
      }
    };
  }
}
