package io.hitwalk.internal.hitting.network;

import io.hitwalk.internal.shard.Team;
import java.util.List;

/**
 * Chooses a circuit's {@link Factor} by trial. Expanders need none and would fill one in; roads and
 * clustered graphs have a small exact one; what is left gets an approximate one. The choice depends
 * on counts alone, never on timing.
 */
final class Preconditioning {
  /** The diagonal will do if each iteration shrinks the residual by this factor. */
  private static final double GOOD_RATE = 0.65;

  /** Trials see only the heavy rows, so they cannot judge weights further apart than this. */
  private static final double WIDEST_TRIAL = 1e4;

  /** A complete factor may have this many entries for each of the circuit's. */
  private static final int FILL = 8;

  /** A circuit with no more rows than this is cheap to factor even if it fills in. */
  private static final int SMALL = 400;

  /** So many targets keep several threads busy, even if each one's work cannot be shared. */
  private static final int MANY = 2 * Lanes.WIDE;

  /** The most heap that making a factor takes for each of the circuit's entries. */
  private static final int SET_UP_BYTES = 300;

  /** How a trial went: well throughout, well at first as with clusters, or badly as on meshes. */
  private enum Pace {
    FAST,
    FADING,
    SLOW
  }

  private Preconditioning() {}

  static Factor choose(Circuit circuit, long targets, Team team) {
    Rows laplacian = circuit.laplacian;
    boolean cramped =
        (double) SET_UP_BYTES * laplacian.entries() > Runtime.getRuntime().maxMemory() / 2.0;
    Pace pace = Pace.SLOW;
    if (cramped || (circuit.rows() > SMALL && spread(circuit) <= WIDEST_TRIAL)) {
      Factor plain = targets < MANY ? Factor.diagonal(circuit) : Factor.relaxed(circuit);
      pace = cramped ? Pace.FAST : trial(plain, team);
      if (pace == Pace.FAST) {
        return plain;
      }
    }
    double fill = Math.min(1e9, (double) FILL * laplacian.entries() + SMALL * SMALL);
    // What a complete factor saves on each target, in multiplications for each entry.
    double saved = pace == Pace.SLOW ? 20 : 4;
    double work = (200 + saved * targets) * laplacian.entries() + Math.pow(SMALL, 3);
    Factor factor =
        Factor.eliminating(circuit, MinimumDegree.order(laplacian, circuit.root, fill, work));
    return factor.complete ? factor : factor.sampling();
  }

  /** The ratio of the largest weight to the smallest. */
  private static double spread(Circuit circuit) {
    double least = Double.POSITIVE_INFINITY;
    double most = 0;
    for (double weight : circuit.arcs.weight == null ? new double[] {1} : circuit.arcs.weight) {
      least = Math.min(least, weight);
      most = Math.max(most, weight);
    }
    return most / least;
  }

  /**
   * Starts a solve in the largest component. Meshes are slow from the start; small clusters show
   * only later, and are worth looking for only if there are many targets.
   */
  private static Pace trial(Factor factor, Team team) {
    Circuit circuit = factor.circuit;
    int[] rows = new int[circuit.root.length];
    int largest = 0;
    for (int component : circuit.component) {
      largest = ++rows[component] > rows[largest] ? component : largest;
    }
    double[] load = new double[circuit.rows()];
    int sink = 0;
    for (int row = 0, passed = 0; row < load.length; row++) {
      if (circuit.component[row] == largest) {
        load[row] = circuit.loads.load[row];
        sink = passed++ <= rows[largest] / 2 ? row : sink;
      }
    }
    Lanes lanes = new Lanes(1);
    Feed.carry(factor, lanes, new int[] {sink}, load);
    ConjugateGradients trial = new ConjugateGradients(factor, lanes, team);
    // A step of Gauss–Seidel does the work of two with the diagonal.
    double rate = factor.relaxed ? GOOD_RATE * GOOD_RATE : GOOD_RATE;
    trial.change(List.of());
    trial.begin(load, new double[] {0});
    for (int iteration = 1; iteration <= (factor.relaxed ? 16 : 8); iteration++) {
      if (!trial.recurrence.isActive(0)) {
        return Pace.FAST;
      }
      trial.iterate();
      if (iteration % 4 == 0 && !(trial.recurrence.reduction(0) <= Math.pow(rate, iteration))) {
        return iteration == 4 ? Pace.SLOW : Pace.FADING;
      }
    }
    return Pace.FAST;
  }
}
