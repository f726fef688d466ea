package io.hitwalk.internal.hitting.states;

import io.hitwalk.internal.arithmetic.WideSum;
import io.hitwalk.internal.chain.ChainSolver;
import io.hitwalk.internal.chain.ComponentwiseSolver;
import io.hitwalk.internal.chain.CostRange;
import io.hitwalk.internal.convergence.Outcome;
import io.hitwalk.internal.equation.Equation;
import io.hitwalk.internal.equation.RightHandSide;
import io.hitwalk.internal.equation.WideVector;
import io.hitwalk.internal.loop.Loop;
import io.hitwalk.internal.loop.Workspace;
import io.hitwalk.internal.search.Reachability;
import io.hitwalk.internal.walk.Transitions;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntToDoubleFunction;

/**
 * A step takes its arc's cost c. With C the cost from the start of a state's own arc until the walk
 * arrives, y = E[C] and w = E[C²]/2 solve
 *
 * <pre>
 *   y = c + P̂y        w = c·(y − c/2) + P̂w
 * </pre>
 *
 * with y = c and w = c²/2 on the arcs into the target. No right-hand side needs a product with P̂,
 * so both are exact in wide vectors. Costs may be 0, so the {@link ComponentwiseSolver} proves the
 * bounds, and a search finds the states whose time is exactly 0.
 */
final class ArcCosts implements StepCosts {
  private static final Equation TIMES =
      ComponentwiseSolver.equation(
          "cost", StateVector.TIME, RightHandSide.of(StateVector.SOURCE), Reachability.SURE);
  private static final Equation SECONDS =
      ComponentwiseSolver.equation(
          "squared-cost",
          StateVector.SECOND,
          RightHandSide.of(StateVector.SOURCE),
          Reachability.SURE);

  private final Loop<Transitions> loop;

  private final ChainSolver solver;
  private final CostRange range;
  private List<ComponentwiseSolver.Bounded> times = List.of();
  private List<ComponentwiseSolver.Bounded> seconds = List.of();

  ArcCosts(ChainSolver solver, CostRange range) {
    loop = solver.loop;
    this.solver = solver;
    this.range = range;
  }

  @Override
  public void start() {
    CostRange.toStates(loop, StateVector.COST);
    loop.then(
        (t, work) -> {
          double[] costs = work.get(StateVector.COST);
          Arrays.setAll(
              work.uninitialised(StateVector.TIME),
              at -> work.marks[at] == Reachability.ARRIVED ? costs[at / work.width] : 0);
        });
    if (range.least == 0) {
      Reachability.markFree(loop, StateVector.COST);
    }
  }

  @Override
  public List<Outcome> solveTimes(double tolerance) {
    // The rest of the tolerance is for the stored rates, should the iterate be widened.
    refineTimes(tolerance / 2);
    return times.stream()
        .map(column -> column.withoutUnderflow().outcome(solver.matrix, tolerance))
        .toList();
  }

  @Override
  public List<ChainSolver.Solved> refineTimes(double aim) {
    double typical = range.typical;
    loop.then(
        (t, work) -> {
          work.clear(new WideVector(StateVector.SOURCE));
          Arrays.setAll(work.uninitialised(StateVector.SOURCE), StepCosts.own(work));
          work.filled(ComponentwiseSolver.Vector.SCALE, typical);
        });
    times = ComponentwiseSolver.solve(solver, TIMES, aim);
    return solved(times);
  }

  @Override
  public List<ChainSolver.Solved> refineSeconds(double aim) {
    double typical = range.typical;
    loop.then((t, work) -> prepareSeconds(work, typical));
    seconds = ComponentwiseSolver.solve(solver, SECONDS, aim);
    loop.then((t, work) -> work.clear(StateVector.SOURCE, new WideVector(StateVector.SOURCE)));
    return solved(seconds);
  }

  private static List<ChainSolver.Solved> solved(List<ComponentwiseSolver.Bounded> columns) {
    return columns.stream().map(column -> column.withoutUnderflow().solved()).toList();
  }

  private static void prepareSeconds(Workspace work, double typical) {
    IntToDoubleFunction own = StepCosts.own(work);
    double[] heads = work.get(StateVector.TIME);
    Arrays.setAll(
        work.uninitialised(ComponentwiseSolver.Vector.SCALE),
        at -> Math.max(typical * heads[at], Equation.TINY));
    work.zeroed(StateVector.SOURCE);
    WideVector.Entries time = new WideVector(StateVector.TIME).get(work);
    WideVector.Entries source = new WideVector(StateVector.SOURCE).edit(work);
    WideVector.Entries second = new WideVector(StateVector.SECOND).edit(work);
    WideSum y = new WideSum();
    WideSum product = new WideSum();
    for (int at = 0; at < heads.length; at++) {
      if ((work.marks[at] & (Reachability.SURE | Reachability.ARRIVED)) != 0) {
        double cost = own.applyAsDouble(at);
        // The true y is at least c, so raising an iterate to that only brings it nearer.
        time.get(at, y);
        product.clear().addProduct(cost, (heads[at] < cost ? y.set(cost, 0, 0) : y).add(-cost / 2));
        (work.marks[at] == Reachability.SURE ? source : second).set(at, product);
      }
    }
  }

  @Override
  public Sensitivity sensitivity(
      int column, double cancellation, double longest, double precision) {
    double steps = times.get(column).stay();
    return new Sensitivity(
        Math.max(times.get(column).solved().longest(), seconds.get(column).solved().longest()),
        steps,
        longest * (steps + 1) * Math.sqrt(2 * precision),
        Math.max(1, 2 * range.greatest * (range.greatest * precision)));
  }

  @Override
  public double typical() {
    return range.typical;
  }

  @Override
  public int unitExponent() {
    return range.unitExponent;
  }
}
