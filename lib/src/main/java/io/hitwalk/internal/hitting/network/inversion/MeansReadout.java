package io.hitwalk.internal.hitting.network.inversion;

import static io.hitwalk.internal.hitting.network.inversion.Sources.STATIONARY;
import static io.hitwalk.internal.hitting.network.reduced.Forest.NONE;

import io.hitwalk.internal.arithmetic.Ball;
import io.hitwalk.internal.hitting.TargetMeans;
import io.hitwalk.internal.hitting.network.reduced.ReducedLaplacian;
import java.util.Arrays;
import java.util.function.Function;

/**
 * Finds each target's means from a {@link CoreInverse}, in interval arithmetic.
 *
 * <p>Let q be a load with the sum Q, and d the stationary one with the sum V. If a target k changed
 * no edge, Σ q(i) · time(i → k) would be
 *
 * <pre>
 *   qᵀ(Gd + g) − Q Gd(k) − V Gq(k) + Q V G(k,k) − q(k) g(k)
 * </pre>
 *
 * <p>It adds the resistance g(k) to each of its edges, which adds g(k) times the <em>power</em> Σ
 * I(q) I′(d) over those edges. I is a load's current before the change, and I′ after it.
 */
final class MeansReadout {
  private final ReducedLaplacian reduced;
  private final CoreInverse core;
  private final TargetMeans means;

  MeansReadout(ReducedLaplacian reduced, CoreInverse core, TargetMeans means) {
    this.reduced = reduced;
    this.core = core;
    this.means = means;
  }

  /** Sets the means of every node of the branches whose near end is a core node. */
  void setBranches(int node, BranchInverse branch) {
    CoreNodes.forEachEnd(
        reduced,
        node,
        branch,
        isNear -> {
          if (isNear) {
            setBranch(branch);
          }
        });
  }

  /** Sets a core node's means. If it has a bias, the pattern must join all its neighbours. */
  void setCore(int node, BranchInverse branch) {
    int row = reduced.row[node];
    Ball[] power =
        reduced.bias(node) == 0 ? new Ball[] {Ball.ZERO, Ball.ZERO} : power(node, branch);
    set(node, core.entry(row, row), q -> core.potential(q, row), q -> power[q.ordinal()]);
  }

  private Ball[] power(int node, BranchInverse branch) {
    Ball bias = CoreNodes.bias(reduced, node);
    StarUpdate star = new StarUpdate(core, reduced.row[node]);
    for (int arc = reduced.arcs.start[node]; arc < reduced.arcs.start[node + 1]; arc++) {
      int other = reduced.arcs.other[arc];
      if (other != node && reduced.row[other] != NONE) {
        Ball resistance = Ball.rounded(reduced.half(node, NONE) + reduced.half(other, NONE), 5);
        star.add(reduced.row[other], resistance, sources -> Ball.ZERO);
      }
    }
    Ball[] closed = {Ball.ZERO, Ball.ZERO};
    CoreNodes.forEachEnd(
        reduced,
        node,
        branch,
        isNear -> {
          if (branch.near != branch.far) {
            star.add(
                reduced.row[isNear ? branch.far : branch.near],
                branch.resistance(),
                q -> isNear ? branch.load(q).intoNear() : branch.load(q).intoFar());
          } else if (isNear) {
            Arrays.setAll(closed, q -> closed[q].plus(ofClosed(branch, Sources.BOTH.get(q), bias)));
          }
        });
    Ball[] open = star.solve(bias);
    return new Ball[] {open[0].plus(closed[0]), open[1].plus(closed[1])};
  }

  /** The power in a branch that only the target joins to the rest: its trees, or a ring. */
  private static Ball ofClosed(BranchInverse branch, Sources sources, Ball bias) {
    if (branch.chain == 0) {
      return branch.load(sources).bridges(NONE);
    }
    return ofRing(
        sources,
        q -> branch.load(q).intoNear(),
        q -> branch.load(q).intoFar(),
        bias,
        Ball.ONE.over(branch.resistance()));
  }

  /**
   * The power in two edges of a target that close a circuit, round which the change drives a
   * current.
   *
   * @param admittance the circuit's, before the change
   */
  private static Ball ofRing(
      Sources sources,
      Function<Sources, Ball> one,
      Function<Sources, Ball> other,
      Ball bias,
      Ball admittance) {
    Ball first = one.apply(STATIONARY);
    Ball second = other.apply(STATIONARY);
    Ball gain = bias.times(admittance);
    Ball round = first.minus(second).times(gain.over(Ball.ONE.plus(gain).plus(gain)));
    return one.apply(sources)
        .times(first.minus(round))
        .plus(other.apply(sources).times(second.plus(round)));
  }

  private void setBranch(BranchInverse branch) {
    int a = reduced.row[branch.near];
    int b = reduced.row[branch.far];
    Ball atNear = core.entry(a, a);
    Ball across = core.entry(a, b);
    Ball atFar = core.entry(b, b);
    for (int at = 0; at < branch.places; at++) {
      int place = at;
      Ball ofNear = branch.between(place, atNear, across);
      Ball ofFar = branch.between(place, across, atFar);
      Function<Sources, Ball> power =
          place < branch.chain
              ? ofChain(branch, place, a == b ? Ball.ZERO : ofNear.minus(ofFar))
              : q -> beyond(branch, place, q).times(beyond(branch, place, STATIONARY));
      set(
          branch.node(place),
          branch.between(place, ofNear, ofFar).plus(branch.toEnds(place)),
          q ->
              branch
                  .between(place, core.potential(q, a), core.potential(q, b))
                  .plus(branch.load(q).height(place)),
          q -> power.apply(q).plus(branch.load(q).bridges(place)));
    }
  }

  /** The load that is neither on a place nor on the trees beneath it. */
  private Ball beyond(BranchInverse branch, int place, Sources sources) {
    return core.total(sources, reduced.row[branch.near]).minus(branch.load(sources).beneath(place));
  }

  /**
   * The power in the two edges along a chain.
   *
   * @param drawn G(near, k) − G(far, k)
   */
  private Function<Sources, Ball> ofChain(BranchInverse branch, int place, Ball drawn) {
    int a = reduced.row[branch.near];
    int b = reduced.row[branch.far];
    Ball conductance = Ball.ONE.over(branch.resistance());
    Ball[] fromNear = new Ball[2];
    for (Sources q : Sources.BOTH) {
      Ball total = core.total(q, a);
      Ball through =
          a == b
              ? Ball.ZERO
              : core.potential(q, a)
                  .minus(core.potential(q, b))
                  .minus(total.times(drawn))
                  .times(conductance);
      fromNear[q.ordinal()] =
          through
              .plus(total.times(branch.toNear(place)))
              .minus(branch.load(q).intoNear())
              .plus(branch.load(q).before(place));
    }
    Ball admittance =
        a == b
            ? conductance
            : Ball.ONE.minus(core.resistance(a, b).times(conductance)).times(conductance);
    return sources ->
        ofRing(
            sources,
            q -> fromNear[q.ordinal()],
            q -> beyond(branch, place, q).minus(fromNear[q.ordinal()]),
            CoreNodes.bias(reduced, branch.node(place)),
            admittance);
  }

  /**
   * @param own G(k,k)
   * @param potential Gq(k)
   */
  private void set(
      int node, Ball own, Function<Sources, Ball> potential, Function<Sources, Ball> power) {
    int row = reduced.anchor(node);
    Ball volume = core.total(STATIONARY, row);
    Ball bias = CoreNodes.bias(reduced, node);
    Ball level = volume.times(own).minus(potential.apply(STATIONARY));
    Function<Sources, Ball> mean =
        q -> {
          Ball load = Ball.rounded(q.load(reduced.arcs, node), 3);
          Ball sum = core.constant(q, row).minus(volume.times(potential.apply(q)));
          return sum.plus(bias.times(power.apply(q).minus(load)))
              .over(core.total(q, row))
              .plus(level);
        };
    Ball returns = volume.over(Ball.rounded(STATIONARY.load(reduced.arcs, node), 3));
    Ball stationary = mean.apply(STATIONARY);
    double bound = Math.max(returns.relativeError(), stationary.relativeError());
    double uniform = Double.POSITIVE_INFINITY;
    if (reduced.root.length == 1) {
      Ball overAll = mean.apply(Sources.UNIFORM);
      uniform = overAll.value();
      bound = Math.max(bound, overAll.relativeError());
    }
    means.set(node, returns.value(), uniform, stationary.value(), bound);
  }
}
