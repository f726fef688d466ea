package io.hitwalk.internal.job;

import static io.hitwalk.internal.option.QueryOptions.HORIZON;
import static io.hitwalk.internal.option.QueryOptions.MOMENTS;
import static io.hitwalk.internal.option.QueryOptions.SOLVER;
import static io.hitwalk.internal.option.QueryOptions.TELEPORT;

import io.hitwalk.Solver;
import io.hitwalk.internal.convergence.Acceleration;
import io.hitwalk.internal.graph.GraphShape;
import io.hitwalk.internal.hitting.solvers.ColumnBytes;
import io.hitwalk.internal.hitting.solvers.Method;
import io.hitwalk.internal.layout.MemoryModel;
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

    /** This choice, unless a plan has no room for it. */
    public Choice within(MemoryModel.Plan plan) {
      return method == Method.NODES && plan.tight()
          ? new Choice(Method.BICGSTAB, "the heap has no room for the node form")
          : this;
    }
  }

  private static final String NO_NODE_FORM =
      "this walk remembers more than the way back, so it has no node form";

  private SolverChoice() {}

  /** Why a walk with some α has no network form on a graph, or null if it has one. */
  private static @Nullable String obstacle(
      OptionalDouble alpha, OptionValues query, GraphShape shape) {
    if (query.has(TELEPORT) || Avoidance.isAsked(query) || shape.hasCosts()) {
      return "the network form has no jumps, avoided nodes or costs";
    }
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

  /** Why the choice for a walk is not the network solver. */
  public static String whyNotNetwork(WalkModel walk, OptionValues query, GraphShape shape) {
    String obstacle = obstacle(walk.simpleShare(), query, shape);
    return query.has(HORIZON)
        ? "the network form has no horizon"
        : obstacle != null ? obstacle : "another solver than network was asked for";
  }

  /** Refuses what the options alone show to be impossible. */
  public static void check(GraphSpec spec, OptionValues query) {
    choose(
        spec,
        query,
        GraphShape.of(Boolean.TRUE.equals(spec.read.directed), false, false, spec.hasCosts()));
  }

  /** The choice as far as a walk declares what it is. {@link #confirm} has the last word. */
  public static Choice choose(WalkModel walk, OptionValues query, GraphShape shape) {
    Choice choice = choose(walk.simpleShare(), query, shape);
    return walk.hasTwoRates() ? confirm(choice, query, true) : choice;
  }

  private static Choice choose(GraphSpec spec, OptionValues query, GraphShape shape) {
    return choose(
        spec.walk().map(WalkModel::simpleShare).orElse(OptionalDouble.empty()), query, shape);
  }

  private static Choice choose(OptionalDouble alpha, OptionValues query, GraphShape shape) {
    if (query.has(HORIZON)) {
      return new Choice(Method.HORIZON, "a horizon takes one sweep for each step");
    }
    String obstacle = obstacle(alpha, query, shape);
    Checks.require(
        obstacle == null || query.get(SOLVER) != Solver.NETWORK,
        "--solver network does not apply: %s. Use --solver auto.",
        String.valueOf(obstacle));
    return switch (query.get(SOLVER)) {
      case JACOBI -> new Choice(Method.JACOBI, "as asked");
      case BICGSTAB -> new Choice(Method.BICGSTAB, "as asked");
      case NETWORK -> new Choice(Method.NETWORK, "as asked");
      case NODES -> new Choice(Method.NODES, "as asked");
      case AUTO ->
          obstacle == null
              ? new Choice(
                  Method.NETWORK,
                  "this walk is an electrical network, with one unknown for each node")
              : new Choice(
                  Method.BICGSTAB,
                  "this walk can remember more than the way back; nodes is taken if on this graph it does not");
    };
  }

  /**
   * Once a walk's rows show whether it has a node form, has {@code auto} take that, or refuses
   * {@code nodes}.
   */
  public static Choice confirm(Choice choice, OptionValues query, boolean hasTwoRates) {
    Checks.require(
        hasTwoRates || choice.method != Method.NODES,
        "--solver nodes does not apply: %s. The simple, non-backtracking and downweighted walks have one, and node2vec with --q 1. Use --solver auto.",
        NO_NODE_FORM);
    if (choice.method != Method.BICGSTAB || query.get(SOLVER) != Solver.AUTO) {
      return choice;
    }
    return hasTwoRates
        ? new Choice(
            Method.NODES, "this walk has a node form, with about one unknown for each node")
        : new Choice(Method.BICGSTAB, NO_NODE_FORM);
  }

  /** How π̂ is found. The solvers over edge states keep it there too. */
  public static Acceleration forStationary(OptionValues query) {
    Solver asked = query.get(SOLVER);
    return asked == Solver.JACOBI || asked == Solver.BICGSTAB
        ? Acceleration.KRYLOV
        : Acceleration.NODE_FORM;
  }

  public static ColumnBytes columnBytes(
      GraphSpec spec, boolean usesSolver, OptionValues query, Input input) {
    GraphShape shape = GraphShape.of(input.directed(), input.weighted(), false, spec.hasCosts());
    boolean nodesOnly = choose(spec, query, shape).method == Method.NETWORK && !query.get(MOMENTS);
    boolean searches =
        input.directed()
            || query.has(TELEPORT)
            || Avoidance.isAsked(query)
            || shape.hasCosts()
            || spec.walk().filter(WalkModel::takesEveryTurn).isEmpty();
    boolean hasForm =
        query.get(SOLVER) == Solver.NODES
            || (forStationary(query) == Acceleration.NODE_FORM
                && spec.walk().filter(WalkModel::hasTwoRates).isPresent());
    return nodesOnly && usesSolver
        ? ColumnBytes.NETWORK
        : ColumnBytes.overStates(searches, query.get(MOMENTS), hasForm);
  }
}
