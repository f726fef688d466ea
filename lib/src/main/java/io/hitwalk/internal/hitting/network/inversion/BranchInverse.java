package io.hitwalk.internal.hitting.network.inversion;

import static io.hitwalk.internal.hitting.network.reduced.Forest.NONE;

import io.hitwalk.internal.arithmetic.Ball;
import io.hitwalk.internal.hitting.network.reduced.BranchCursor;
import io.hitwalk.internal.hitting.network.reduced.Forest;
import io.hitwalk.internal.hitting.network.reduced.ReducedLaplacian;
import java.util.Arrays;

/**
 * The inverse G of the whole network on one branch of a {@link Forest} at a time, in terms of the
 * branch's ends. Not for sharing between threads.
 *
 * <p>A current that enters at a place leaves through the near and far ends a and b in the shares θₐ
 * and θ_b. With the ends grounded, the place has a resistance ρ to them, and a load q raises it by
 * h. Then
 *
 * <pre>
 *   G(k,k) = θₐ² G(a,a) + 2 θₐ θ_b G(a,b) + θ_b² G(b,b) + ρ        Gq(k) = θₐ Gq(a) + θ_b Gq(b) + h
 * </pre>
 *
 * <p>All of these are sums of positive terms along the branch. Its loads are exact integers.
 */
final class BranchInverse extends BranchCursor {
  /** Far below any rounding, yet it lets a bare cycle with no resistance divide its currents. */
  private static final double LEAST_HALF = 1e-100;

  private final ReducedLaplacian reduced;
  private int roundings;
  private double resistance;

  /** By place: the resistance up to the parent, θₐ, θ_b and ρ. */
  private double[] edge = {};

  private double[] toNear = {};
  private double[] toFar = {};
  private double[] toEnds = {};
  private int[] depth = {};

  private final Load[] loads = {new Load(Sources.UNIFORM), new Load(Sources.STATIONARY)};

  BranchInverse(ReducedLaplacian reduced) {
    super(reduced.forest);
    this.reduced = reduced;
  }

  /** Works out a branch. */
  void measure(int branch) {
    moveTo(branch);
    int deepest = 0;
    for (int place = 0; place < places; place++) {
      int up = up(place);
      edge[place] = half(node(place)) + half(up == NONE ? near : node(up));
      depth[place] = up == NONE ? 1 : depth[up] + 1;
      deepest = Math.max(deepest, depth[place]);
    }
    roundings = 24 + 4 * deepest;
    divideChain();
    for (int place = chain; place < places; place++) {
      int up = up(place);
      toNear[place] = up == NONE ? 1 : toNear[up];
      toFar[place] = up == NONE ? 0 : toFar[up];
      toEnds[place] = edge[place] + (up == NONE ? 0 : toEnds[up]);
    }
    load(Sources.STATIONARY).gather();
    load(Sources.UNIFORM).gather();
  }

  @Override
  protected void grow(int capacity) {
    edge = new double[capacity];
    toNear = new double[capacity];
    toFar = new double[capacity];
    toEnds = new double[capacity];
    depth = new int[capacity];
    for (Load load : loads) {
      load.grow(capacity);
    }
  }

  private double half(int node) {
    return Math.max(LEAST_HALF, reduced.half(node, NONE));
  }

  private void divideChain() {
    double ahead = chain == 0 ? 0 : half(node(chain - 1)) + half(far);
    for (int place = chain - 1; place >= 0; place--) {
      toNear[place] = ahead;
      ahead += edge[place];
    }
    resistance = ahead;
    double behind = 0;
    for (int place = 0; place < chain; place++) {
      behind += edge[place];
      toNear[place] /= resistance;
      toFar[place] = behind / resistance;
      toEnds[place] = behind * toNear[place];
    }
  }

  private Ball ball(double value) {
    return Ball.rounded(value, roundings);
  }

  /** The whole chain's resistance. */
  Ball resistance() {
    return ball(resistance);
  }

  /** θₐ x + θ_b y. */
  Ball between(int place, Ball atNear, Ball atFar) {
    return toNear(place).times(atNear).plus(ball(toFar[place]).times(atFar));
  }

  Ball toNear(int place) {
    return ball(toNear[place]);
  }

  /** ρ. */
  Ball toEnds(int place) {
    return ball(toEnds[place]);
  }

  Load load(Sources sources) {
    return loads[sources.ordinal()];
  }

  /** One of the two loads on the branch. */
  final class Load {
    private final Sources sources;

    /** By place: the load on it and on the trees beneath it, and that on the chain before it. */
    private long[] beneath = {};

    private long[] before = {};

    /** For the near end, and then by place: see {@link #bridges}. */
    private long[] bridges = {};

    private double[] height = {};
    private double intoNear;
    private double intoFar;

    private Load(Sources sources) {
      this.sources = sources;
    }

    private void grow(int capacity) {
      beneath = new long[capacity];
      before = new long[capacity];
      bridges = new long[capacity + 1];
      height = new double[capacity];
    }

    /** The stationary load must be gathered first. */
    private void gather() {
      long[] stationary = load(Sources.STATIONARY).beneath;
      Arrays.fill(bridges, 0, places + 1, 0);
      for (int place = 0; place < places; place++) {
        beneath[place] = (long) sources.load(reduced.arcs, node(place));
      }
      intoNear = 0;
      for (int place = places - 1; place >= chain; place--) {
        int up = up(place);
        bridges[up + 1] += beneath[place] * stationary[place];
        if (up == NONE) {
          intoNear += (double) beneath[place];
        } else {
          beneath[up] += beneath[place];
        }
      }
      raiseChain();
      for (int place = chain; place < places; place++) {
        height[place] = edge[place] * beneath[place] + (up(place) == NONE ? 0 : height[up(place)]);
      }
    }

    /**
     * With both ends grounded, the chain's G(i,j) is its resistance times θ_b(i) θₐ(j), for i ≤ j.
     */
    private void raiseChain() {
      for (int place = chain - 1; place >= 0; place--) {
        height[place] = toFar[place] * intoNear;
        intoNear += toNear[place] * beneath[place];
      }
      intoFar = 0;
      for (int place = 0; place < chain; place++) {
        before[place] = place == 0 ? 0 : before[place - 1] + beneath[place - 1];
        intoFar += toFar[place] * beneath[place];
        height[place] = resistance * (height[place] + toNear[place] * intoFar);
      }
    }

    /** The current into the near end while both ends are grounded. */
    Ball intoNear() {
      return ball(intoNear);
    }

    Ball intoFar() {
      return ball(intoFar);
    }

    /** h. */
    Ball height(int place) {
      return Ball.rounded(height[place], 2 * roundings);
    }

    Ball beneath(int place) {
      return Ball.exact((double) beneath[place]);
    }

    Ball before(int place) {
      return Ball.exact((double) before[place]);
    }

    /**
     * The sum, over the trees that hang from a place, of this load on each times the stationary
     * one.
     *
     * @param place or {@link Forest#NONE} for the near end
     */
    Ball bridges(int place) {
      return Ball.rounded((double) bridges[place + 1], 1);
    }
  }
}
