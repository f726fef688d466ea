package io.hitwalk.internal.hitting.network.local;

import static io.hitwalk.internal.hitting.network.local.Forest.NONE;

import io.hitwalk.internal.graph.Adjacency;
import io.hitwalk.internal.hitting.network.NetworkEquations;
import io.hitwalk.internal.linalg.CsrMatrix;
import io.hitwalk.internal.linalg.LaplacianBuilder;
import java.io.Serializable;
import java.util.Arrays;

/**
 * The network of {@link NetworkEquations} with every branch replaced by one edge and two loads. It
 * has a row for each core node, and no edge of it has a resistance below 1/3 unless the graph is
 * weighted.
 *
 * <p>With nothing grounded it floats, and serves every single target: see {@link TargetUpdate}.
 * Otherwise it serves one set of targets, which share the row {@link #GROUND}.
 */
final class ReducedLaplacian implements Serializable {

  static final int GROUND = 0;

  /** Rows are sorted by degree up to this one, so that hubs are close and loops predictable. */
  private static final int DEGREE_CLASSES = 256;

  final Adjacency arcs;
  final double alpha;
  final boolean floats;
  private final boolean[] grounded;
  final Forest forest;

  /** Each node's row, or {@link Forest#NONE} in a branch. */
  final int[] row;

  final CsrMatrix laplacian;
  final Loads loads;

  /** Each row's component. */
  final int[] component;

  /** For each component, the row that carries the most load, or the ground. */
  final int[] root;

  private final double[] volume;

  /**
   * Reduces a graph.
   *
   * @param ground the targets, or none for a reduced network that floats
   */
  ReducedLaplacian(Adjacency arcs, double alpha, int[] ground) {
    this.arcs = arcs;
    this.alpha = alpha;
    floats = ground.length == 0;
    grounded = new boolean[arcs.rows()];
    for (int node : ground) {
      grounded[node] = true;
    }
    forest = Forest.of(arcs, grounded);
    row = new int[arcs.rows()];
    int rows = numberRows();
    loads = new Loads(rows);
    laplacian = connect(rows);
    component = new int[rows];
    root = findComponents();
    volume = new double[root.length];
    for (int node = 0; node < row.length; node++) {
      volume[componentOf(node)] += arcs.degree(node);
    }
  }

  private ReducedLaplacian(ReducedLaplacian same, int[] position) {
    arcs = same.arcs;
    alpha = same.alpha;
    floats = same.floats;
    grounded = same.grounded;
    forest = same.forest;
    volume = same.volume;
    laplacian = same.laplacian.renumbered(position);
    loads = same.loads.renumbered(position);
    row = moved(same.row, position);
    root = moved(same.root, position);
    component = new int[position.length];
    for (int old = 0; old < position.length; old++) {
      component[position[old]] = same.component[old];
    }
  }

  /** The same with row i moved to {@code position[i]}. A ground must stay where it is. */
  ReducedLaplacian renumbered(int[] position) {
    return new ReducedLaplacian(this, position);
  }

  private static int[] moved(int[] rows, int[] position) {
    int[] moved = new int[rows.length];
    for (int i = 0; i < rows.length; i++) {
      moved[i] = rows[i] == NONE ? NONE : position[rows[i]];
    }
    return moved;
  }

  int rows() {
    return component.length;
  }

  /** A node's half of its edges' resistances, when one more node may be a target. */
  double half(int node, int target) {
    return isTarget(node, target)
        ? NetworkEquations.TARGET_HALF
        : NetworkEquations.half(arcs.degree(node), alpha);
  }

  /** The bias of a node that is not a target. */
  double bias(int node) {
    return NetworkEquations.bias(arcs.degree(node), alpha);
  }

  boolean isTarget(int node, int target) {
    return node == target || grounded[node];
  }

  /** A node's row, or the row that its branch hangs from. */
  int anchor(int node) {
    return row[node] != NONE ? row[node] : row[forest.near[forest.branchOf[node]]];
  }

  int componentOf(int node) {
    return component[anchor(node)];
  }

  /** The sum of the degrees in a node's component. */
  double volume(int node) {
    return volume[componentOf(node)];
  }

  /** Roughly the heap that this takes beside the graph. */
  long bytes() {
    return forest.bytes() + laplacian.bytes() + 5L * row.length + 36L * rows() + 12L * root.length;
  }

  private int numberRows() {
    int[] next = new int[DEGREE_CLASSES + 1];
    next[0] = floats ? 0 : 1;
    for (int node = 0; node < row.length; node++) {
      if (forest.branchOf[node] == NONE && !grounded[node]) {
        next[degreeClass(node) + 1]++;
      }
    }
    CsrMatrix.accumulate(next);
    for (int node = 0; node < row.length; node++) {
      boolean core = forest.branchOf[node] == NONE;
      row[node] = !core ? NONE : grounded[node] ? GROUND : next[degreeClass(node)]++;
    }
    return next[DEGREE_CLASSES];
  }

  private int degreeClass(int node) {
    return Math.max(0, DEGREE_CLASSES - 1 - arcs.degree(node));
  }

  private CsrMatrix connect(int rows) {
    int[] lengths = new int[rows];
    double[] half = new double[row.length];
    for (int node = 0; node < row.length; node++) {
      if (row[node] != NONE) {
        half[node] = half(node, NONE);
        lengths[row[node]] += coreEdges(node);
      }
    }
    for (int branch = 0; branch < forest.branches(); branch++) {
      if (row[forest.near[branch]] != row[forest.far[branch]]) {
        lengths[row[forest.near[branch]]]++;
        lengths[row[forest.far[branch]]]++;
      }
    }
    LaplacianBuilder builder = new LaplacianBuilder(lengths);
    for (int node = 0; node < row.length; node++) {
      if (row[node] != NONE) {
        addNode(node, half, builder);
      }
    }
    Branch branch = new Branch(this);
    for (int b = 0; b < forest.branches(); b++) {
      branch.measure(b, NONE);
      addBranch(branch, builder);
    }
    return builder.build();
  }

  private int coreEdges(int node) {
    int count = 0;
    for (int arc = arcs.start[node]; arc < arcs.start[node + 1]; arc++) {
      int other = row[arcs.other[arc]];
      count += other != NONE && other != row[node] ? 1 : 0;
    }
    return count;
  }

  private void addNode(int node, double[] half, LaplacianBuilder builder) {
    int here = row[node];
    for (int arc = arcs.start[node]; arc < arcs.start[node + 1]; arc++) {
      int other = arcs.other[arc];
      if (row[other] != NONE && row[other] != here) {
        builder.add(here, row[other], arcs.weight(arc) / (half[node] + half[other]));
      }
    }
    if (!grounded[node] && arcs.degree(node) > 0) {
      double own = NetworkEquations.load(arcs, node);
      loads.add(here, own, own + Double.MIN_NORMAL);
      loads.scale[here] = 1 / own;
      loads.rounding[here] = NetworkEquations.rounding(arcs.degree(node), own);
    }
  }

  private void addBranch(Branch branch, LaplacianBuilder builder) {
    int near = row[branch.near];
    int far = row[branch.far];
    loads.add(near, branch.load, branch.load);
    if (near != far) {
      builder.add(near, far, branch.conductance);
      builder.add(far, near, branch.conductance);
      loads.add(near, -branch.share, branch.shareSize);
      loads.add(far, branch.share, branch.shareSize);
    }
  }

  private int[] findComponents() {
    Arrays.fill(component, NONE);
    int[] roots = new int[rows()];
    int[] queue = new int[rows()];
    int count = 0;
    for (int seed = 0; seed < rows(); seed++) {
      if (component[seed] == NONE) {
        component[seed] = count;
        queue[0] = seed;
        int heaviest = seed;
        for (int head = 0, tail = 1; head < tail; head++) {
          tail = visit(queue[head], queue, tail);
          heaviest = loads.load[queue[head]] > loads.load[heaviest] ? queue[head] : heaviest;
        }
        roots[count++] = !floats && seed == GROUND ? GROUND : heaviest;
      }
    }
    return Arrays.copyOf(roots, count);
  }

  private int visit(int here, int[] queue, int queued) {
    int tail = queued;
    for (int entry = laplacian.start[here]; entry < laplacian.start[here + 1]; entry++) {
      int other = laplacian.column[entry];
      if (component[other] == NONE) {
        component[other] = component[here];
        queue[tail++] = other;
      }
    }
    return tail;
  }
}
