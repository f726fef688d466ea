package io.hitwalk.internal.job;

import io.hitwalk.internal.graph.GraphShape;
import io.hitwalk.internal.layout.MemoryModel;
import io.hitwalk.internal.read.scan.Input;
import io.hitwalk.internal.result.HittingQuery.Method;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/** Chooses the solver, and says why. */
final class SolverChoice {
  record Choice(Method method, String reason) {
    /** A horizon is a fixed number of Jacobi sweeps. */
    String solver() {
      return Checks.word(method == Method.HORIZON ? Method.JACOBI : method);
    }
  }

  private SolverChoice() {}

  /** Why a walk has no network form on a graph, or null if it has one. */
  private static @Nullable String obstacle(
      GraphSpec spec, GraphSpec.WalkSpec walk, boolean directed, boolean weighted) {
    if (spec.isObserved() || !walk.isDownweighted()) {
      return "the network form exists only for the simple, non-backtracking and downweighted walks";
    }
    if (directed) {
      return "the network form needs an undirected graph";
    }
    return weighted && walk.alpha() != 1
        ? "with weights, only the simple walk has a network form (--unweighted ignores them)"
        : null;
  }

  /** Refuses what the options alone show to be impossible. */
  static void check(GraphSpec spec, QuerySpec query) {
    choose(
        spec,
        spec.walkOrDefault(),
        query,
        new GraphShape(Boolean.TRUE.equals(spec.read.directed), false, false));
  }

  static Choice choose(GraphSpec spec, GraphSpec.WalkSpec walk, QuerySpec query, GraphShape shape) {
    if (query.horizon != null) {
      return new Choice(Method.HORIZON, "a horizon takes one sweep for each step");
    }
    String obstacle = obstacle(spec, walk, shape.directed, shape.weighted);
    if (!query.solver.equals("auto")) {
      Checks.require(
          obstacle == null || !query.solver.equals("network"),
          "--solver network does not apply: %s. Use --solver auto.",
          String.valueOf(obstacle));
      return new Choice(Method.valueOf(query.solver.toUpperCase(Locale.ROOT)), "as asked");
    }
    return obstacle == null
        ? new Choice(
            Method.NETWORK, "this walk is an electrical network, with one unknown for each node")
        : new Choice(Method.BICGSTAB, obstacle);
  }

  /** What a query needs for each arc and target, or 0 if it never works over states. */
  static long columnBytes(GraphSpec spec, Command command, QuerySpec query, Input input) {
    GraphSpec.WalkSpec walk = spec.walkOrDefault();
    GraphShape shape = new GraphShape(input.directed(), input.weighted(), false);
    boolean nodesOnly = choose(spec, walk, query, shape).method == Method.NETWORK && !query.moments;
    return nodesOnly && command.usesSolver()
        ? 0
        : MemoryModel.columnBytes(input.directed() || walk.rule() != null, query.moments);
  }
}
