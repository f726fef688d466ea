package io.hitwalk.internal.job;

import static io.hitwalk.internal.option.QueryOptions.HORIZON;
import static io.hitwalk.internal.option.QueryOptions.MOMENTS;
import static io.hitwalk.internal.option.QueryOptions.SOLVER;

import io.hitwalk.Solver;
import io.hitwalk.internal.graph.GraphShape;
import io.hitwalk.internal.hitting.solvers.Method;
import io.hitwalk.internal.hitting.states.StateSolver;
import io.hitwalk.internal.option.Checks;
import io.hitwalk.internal.option.OptionValues;
import io.hitwalk.internal.read.scan.Input;
import io.hitwalk.internal.walk.WalkModel;
import java.util.OptionalDouble;
import org.jspecify.annotations.Nullable;

/** Chooses the solver, and says why. */
public final class SolverChoice {
  public record Choice(Method method, String reason) {
    /** A horizon is a fixed number of Jacobi sweeps. */
    public String solver() {
      return Checks.word(method == Method.HORIZON ? Method.JACOBI : method);
    }
  }

  private SolverChoice() {}

  /** Why a walk with some α has no network form on a graph, or null if it has one. */
  private static @Nullable String obstacle(OptionalDouble alpha, GraphShape shape) {
    if (alpha.isEmpty()) {
      return "the network form exists only for the simple, non-backtracking and downweighted walks";
    }
    if (shape.directed) {
      return "the network form needs an undirected graph";
    }
    return shape.weighted && alpha.getAsDouble() != 1
        ? "with weights, only the simple walk has a network form (--unweighted ignores them)"
        : null;
  }

  /** Refuses what the options alone show to be impossible. */
  public static void check(GraphSpec spec, OptionValues query) {
    choose(spec, query, new GraphShape(Boolean.TRUE.equals(spec.read.directed), false, false));
  }

  public static Choice choose(WalkModel walk, OptionValues query, GraphShape shape) {
    return choose(walk.simpleShare(), query, shape);
  }

  private static Choice choose(GraphSpec spec, OptionValues query, GraphShape shape) {
    return choose(
        spec.walk().map(WalkModel::simpleShare).orElse(OptionalDouble.empty()), query, shape);
  }

  private static Choice choose(OptionalDouble alpha, OptionValues query, GraphShape shape) {
    if (query.has(HORIZON)) {
      return new Choice(Method.HORIZON, "a horizon takes one sweep for each step");
    }
    String obstacle = obstacle(alpha, shape);
    Checks.require(
        obstacle == null || query.get(SOLVER) != Solver.NETWORK,
        "--solver network does not apply: %s. Use --solver auto.",
        String.valueOf(obstacle));
    return switch (query.get(SOLVER)) {
      case JACOBI -> new Choice(Method.JACOBI, "as asked");
      case BICGSTAB -> new Choice(Method.BICGSTAB, "as asked");
      case NETWORK -> new Choice(Method.NETWORK, "as asked");
      case AUTO ->
          obstacle == null
              ? new Choice(
                  Method.NETWORK,
                  "this walk is an electrical network, with one unknown for each node")
              : new Choice(Method.BICGSTAB, obstacle);
    };
  }

  /** What a query needs for each arc and target, or 0 if it never works over states. */
  public static long columnBytes(
      GraphSpec spec, boolean usesSolver, OptionValues query, Input input) {
    GraphShape shape = new GraphShape(input.directed(), input.weighted(), false);
    boolean nodesOnly = choose(spec, query, shape).method == Method.NETWORK && !query.get(MOMENTS);
    boolean searches = input.directed() || spec.walk().filter(WalkModel::takesEveryTurn).isEmpty();
    return nodesOnly && usesSolver ? 0 : StateSolver.bytesPerState(searches, query.get(MOMENTS));
  }
}
