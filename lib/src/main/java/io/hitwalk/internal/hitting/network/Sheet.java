package io.hitwalk.internal.hitting.network;

import io.hitwalk.internal.graph.Adjacency;
import java.io.Serializable;
import java.util.Arrays;

/**
 * One block's vectors in a partitioned solve, with entry {@code node * width + column}. Every step
 * makes a new sheet and leaves the old one as it was, so that Spark may repeat it.
 *
 * <p>The iteration is conjugate gradients with each block's {@link BlockFactor} or diagonal as
 * preconditioner, arranged so that one exchange and one reduction serve each step (Chronopoulos and
 * Gear, 1989). Its unknowns are the ends that can reach a target and are not one.
 */
final class Sheet implements Serializable {
  private static final long serialVersionUID = 1L;

  /** The rows of a report: r · u and u · A u, which add up over blocks, and the largest defect. */
  static final int NORM = 0;

  static final int CURVATURE = 1;
  static final int DEFECT = 2;

  final Cuts cuts;
  private final int width;

  /** For each point, whether the cuts touch it. */
  private final boolean[] touched;

  /** One over the diagonal for an unknown, and else 0; and one over each node's own load. */
  private final double[] inverse;

  private final double[] scale;

  /**
   * The potentials, the residual r, the direction p, A p, the preconditioned residual u, and A u.
   */
  private double[] x;

  private double[] r = {};
  private double[] p = {};
  private double[] ap = {};
  private double[] u = {};
  private double[] au = {};

  /** The potentials at all points, after {@link #certified}. */
  double[] points = {};

  double[][] report = {};

  private Sheet(Cuts cuts, boolean[] touched, double[] inverse, double[] scale, double[] x) {
    this.cuts = cuts;
    this.touched = touched;
    this.inverse = inverse;
    this.scale = scale;
    this.x = x;
    width = cuts.width();
  }

  /** The sheet at x = 0. */
  static Sheet start(Wiring wiring, Cuts cuts) {
    int size = Math.multiplyExact(wiring.nodes(), cuts.width());
    boolean[] touched = new boolean[wiring.number.length];
    for (int point = 0; point < touched.length; point++) {
      touched[point] = cuts.touches(wiring.number[point]);
    }
    Sheet sheet =
        new Sheet(cuts, touched, new double[size], new double[wiring.nodes()], new double[size]);
    Sight sight = sheet.sight(wiring);
    for (int node = 0; node < wiring.nodes(); node++) {
      if (!wiring.link[node] && wiring.arcs.degree(node) > 0) {
        sheet.invertDiagonal(wiring, sight, node);
      }
    }
    return sheet.certified(wiring, new double[touched.length * cuts.width()], 0);
  }

  /** The same with saved potentials, if they fit. Its residual is stale until it is certified. */
  Sheet resumed(double[] saved) {
    Sheet next = next();
    if (saved.length == x.length) {
      next.x = new double[x.length];
      Arrays.setAll(next.x, i -> inverse[i] > 0 && Double.isFinite(saved[i]) ? saved[i] : 0);
    }
    return next;
  }

  Sight sight(Wiring wiring) {
    return new Sight(wiring, cuts, touched);
  }

  private void invertDiagonal(Wiring wiring, Sight sight, int node) {
    double[] diagonal = new double[width];
    double plain = 0;
    for (int arc = wiring.arcs.start[node]; arc < wiring.arcs.start[node + 1]; arc++) {
      if (sight.isPlain(node, arc)) {
        plain += wiring.laplacian.value[arc];
        continue;
      }
      sight.look(node, arc);
      for (int column = 0; column < width; column++) {
        diagonal[column] += sight.returnsTo(node, column) ? 0 : sight.conductance[column];
      }
    }
    scale[node] = 1 / Resistors.load(wiring.arcs, node);
    for (int column = 0; column < width; column++) {
      if (cuts.reaches(wiring.component[node], column)
          && !cuts.isTarget(wiring.number[node], column)) {
        inverse[node * width + column] = 1 / (plain + diagonal[column]);
      }
    }
  }

  private Sheet next() {
    Sheet next = new Sheet(cuts, touched, inverse, scale, x);
    next.r = r;
    next.p = p;
    next.ap = ap;
    next.u = u;
    next.au = au;
    next.report = new double[3][width];
    return next;
  }

  double[] potentials() {
    return x;
  }

  /** The preconditioned residual u, which is 0 off the unknowns. */
  double[] preconditioned(Wiring wiring) {
    BlockFactor factor = wiring.factor;
    double[] solved = factor == null ? new double[r.length] : factor.solve(r, width);
    for (int i = 0; i < solved.length; i++) {
      solved[i] = factor == null ? inverse[i] * r[i] : inverse[i] > 0 ? solved[i] : 0;
    }
    return solved;
  }

  /** Turns the direction, keeping some of the old one, and takes a step along it. */
  Sheet advanced(double[] keep, double[] step) {
    Sheet next = next();
    next.x = new double[x.length];
    next.r = new double[x.length];
    next.p = new double[x.length];
    next.ap = new double[x.length];
    for (int at = 0; at < x.length; at += width) {
      advanceRow(at, keep, step, next);
    }
    return next;
  }

  private void advanceRow(int at, double[] keep, double[] step, Sheet next) {
    for (int column = 0, i = at; column < width; column++, i++) {
      boolean moves = step[column] > 0;
      next.p[i] = moves ? u[i] + keep[column] * p[i] : 0;
      next.ap[i] = moves ? au[i] + keep[column] * ap[i] : 0;
      next.x[i] = x[i] + step[column] * next.p[i];
      next.r[i] = r[i] - step[column] * next.ap[i];
    }
  }

  /** Multiplies u, given at all points, and reports on it. */
  Sheet multiplied(Wiring wiring, double[] atPoints) {
    Sheet next = next();
    next.u = Arrays.copyOf(atPoints, x.length);
    next.au = new double[x.length];
    Lanes lanes = Lanes.of(width, true);
    Sight sight = sight(wiring);
    for (int node = 0; node < wiring.nodes(); node++) {
      if (!wiring.link[node]) {
        lanes.gatherRow(wiring.laplacian, node, atPoints, atPoints, next.au);
        next.applyCuts(wiring, sight, node, atPoints);
        next.measure(node);
      }
    }
    return next;
  }

  /** Corrects the inflow at a node for the arcs that targets are in the way of. */
  private void applyCuts(Wiring wiring, Sight sight, int node, double[] atPoints) {
    Rows laplacian = wiring.laplacian;
    for (int arc = laplacian.start[node]; arc < laplacian.start[node + 1]; arc++) {
      int end = laplacian.column[arc];
      if (touched[end]) {
        sight.look(node, arc);
        for (int column = 0, i = node * width; column < width; column++, i++) {
          double counted = laplacian.value[arc] * (atPoints[end * width + column] - u[i]);
          au[i] += sight.conductance[column] * (sight.far(atPoints, column) - u[i]) - counted;
        }
      }
    }
  }

  private void measure(int node) {
    for (int column = 0, i = node * width; column < width; column++, i++) {
      au[i] = inverse[i] > 0 ? -au[i] : 0;
      report[NORM][column] += r[i] * u[i];
      report[CURVATURE][column] += au[i] * u[i];
      report[DEFECT][column] = Math.max(report[DEFECT][column], Math.abs(r[i]) * scale[node]);
    }
  }

  /**
   * Starts afresh from the true residual at these potentials, and reports the bound as the defect.
   *
   * @param negligible scaled residuals below this are dropped, or the rounding at heavy nodes would
   *     hide from the iteration what is still wrong at light ones
   */
  Sheet certified(Wiring wiring, double[] potentials, double negligible) {
    Sheet next = next();
    next.points = potentials;
    next.r = new double[x.length];
    next.p = new double[x.length];
    next.ap = next.p;
    next.au = next.p;
    Sight sight = sight(wiring);
    double[] sizes = new double[width];
    for (int node = 0; node < wiring.nodes(); node++) {
      if (scale[node] > 0) {
        next.balance(wiring, sight, node, sizes, negligible);
      }
    }
    return next;
  }

  /** Takes the currents along a plain arc off a node's residuals. */
  private void subtractCurrents(Rows laplacian, int node, int arc, double[] sizes) {
    double conductance = laplacian.value[arc];
    int far = laplacian.column[arc] * width;
    for (int column = 0, i = node * width; column < width; column++, i++) {
      double current = conductance * (x[i] - points[far + column]);
      r[i] -= current;
      sizes[column] += Math.abs(current);
    }
  }

  private void balance(Wiring wiring, Sight sight, int node, double[] sizes, double negligible) {
    Adjacency arcs = wiring.arcs;
    double load = Resistors.load(arcs, node);
    Arrays.fill(r, node * width, (node + 1) * width, load);
    Arrays.fill(sizes, load + Double.MIN_NORMAL);
    for (int arc = arcs.start[node]; arc < arcs.start[node + 1]; arc++) {
      if (sight.isPlain(node, arc)) {
        subtractCurrents(wiring.laplacian, node, arc, sizes);
        continue;
      }
      sight.look(node, arc);
      for (int column = 0, i = node * width; column < width; column++, i++) {
        double gap = x[i] - sight.far(points, column);
        r[i] -= sight.conductance[column] * (gap - sight.rise[column]);
        sizes[column] += sight.conductance[column] * (Math.abs(gap) + sight.rise[column]);
      }
    }
    double rounding = Resistors.rounding(arcs.degree(node), load);
    for (int column = 0, i = node * width; column < width; column++, i++) {
      double defect = Math.abs(r[i]) * scale[node];
      if (inverse[i] > 0) {
        report[DEFECT][column] =
            Math.max(report[DEFECT][column], defect + sizes[column] * rounding);
      }
      r[i] = inverse[i] > 0 && defect > negligible ? r[i] : 0;
    }
  }
}
