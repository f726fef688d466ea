package io.hitwalk.internal.command;

import static io.hitwalk.internal.option.QueryOptions.HORIZON;
import static io.hitwalk.internal.option.QueryOptions.MOMENTS;
import static io.hitwalk.internal.option.QueryOptions.SOLVER;

import io.hitwalk.internal.graph.Graph;
import io.hitwalk.internal.job.Run;
import io.hitwalk.internal.job.SolverChoice;
import io.hitwalk.internal.pipeline.Command;
import io.hitwalk.internal.pipeline.Pipeline;
import io.hitwalk.internal.search.ComponentSizes;
import io.hitwalk.internal.search.Components;
import io.hitwalk.internal.search.StrongComponents;
import io.hitwalk.internal.shard.Shards;
import io.hitwalk.internal.spark.Progress.Phase;
import io.hitwalk.internal.table.ResultTable;
import java.util.List;
import java.util.function.Supplier;

/** What was read, and what {@code hit} would take to work on it. It has a summary and no tables. */
public final class InspectCommand extends Command {
  /** The options cannot be given. The summary shows their defaults, which it assumes. */
  public InspectCommand() {
    super("inspect", List.of(List.of(MOMENTS, HORIZON, SOLVER), WRITING));
  }

  @Override
  protected List<ResultTable> tables(Run run, Pipeline pipeline) {
    Graph graph = run.graph;
    boolean directed = graph.shape().directed;
    run.findings.clear();
    count(run, "components", () -> Components.of(graph.blocks()), "largest_component_nodes");
    if (directed) {
      count(
          run,
          "strong_components",
          () -> StrongComponents.of(graph),
          "largest_strong_component_nodes");
    }
    SolverChoice.Choice choice =
        SolverChoice.choose(run.loaded.walk, run.query, graph.shape()).within(run.loaded.plan);
    run.findings.put("solver", choice.solver());
    run.findings.put("solver_reason", choice.reason());
    run.findings.put("memory_bytes", run.loaded.plan.heapBytes());
    return List.of();
  }

  private static void count(
      Run run, String key, Supplier<Shards<long[]>> search, String largestKey) {
    ComponentSizes sizes =
        run.progress.during(
            Phase.BUILD,
            "finding components",
            () -> {
              Shards<long[]> labels = search.get();
              run.scope.onClose(labels::free);
              return ComponentSizes.of(run.graph.blocks(), labels);
            });
    run.graphFindings.put(key, sizes.count());
    run.graphFindings.put(largestKey, sizes.largestNodes());
  }
}
