package io.hitwalk.internal.nodeform;

import io.hitwalk.internal.linalg.CsrMatrix;
import io.hitwalk.internal.linalg.SparseProduct;
import io.hitwalk.internal.linalg.krylov.Deflation;
import io.hitwalk.internal.linalg.krylov.LinearOperator;
import io.hitwalk.internal.linalg.krylov.Preconditioner;
import io.hitwalk.internal.loop.Loop;
import io.hitwalk.internal.loop.Pass;
import io.hitwalk.internal.loop.Reduction;
import io.hitwalk.internal.loop.VectorName;
import io.hitwalk.internal.loop.Workspace;
import java.util.Arrays;

/**
 * A {@link NodeMatrix} or its transpose, with its preconditioner, for Krylov methods. The loop's
 * workspaces have an {@link Absorption} attached. The transpose takes one column and no targets.
 */
public final class NodeOperator implements LinearOperator {
  private enum Vector implements VectorName {
    /** A transposed product at all points. */
    POINTS,
    /** Room for a {@link SparseProduct}. */
    COPY
  }

  private final Loop<NodeForm> loop;
  private final NodeMatrix matrix;
  private final boolean transposed;

  public NodeOperator(Loop<NodeForm> loop, NodeMatrix matrix, boolean transposed) {
    this.loop = loop;
    this.matrix = matrix;
    this.transposed = transposed;
  }

  /** Brings a vector's values at all points to the inbox. */
  public static void send(Loop<NodeForm> loop, VectorName x) {
    loop.exchange(x, form -> form.halo.gather);
  }

  /** Adds what blocks have summed at their points, in one column, into a vector of the owners. */
  public static void collect(Loop<NodeForm> loop, VectorName points, VectorName sums) {
    loop.exchange(points, form -> form.halo.giveBack);
    loop.then(
        (form, work) -> {
          double[] all = work.uninitialised(sums);
          System.arraycopy(work.get(points), 0, all, 0, all.length);
          for (int i = 0; i < form.halo.sent.length; i++) {
            all[form.halo.sent[i]] += work.inbox()[i];
          }
          work.attachment(Absorption.class).hold(all, 0, all.length);
          work.release(points);
        });
  }

  @Override
  public Reduction apply(VectorName x, VectorName y, Pass then) {
    if (!transposed) {
      send(loop, x);
      return loop.finish((form, work) -> multiply(form, work, y, then));
    }
    loop.then((form, work) -> spread(form, work, x));
    collect(loop, Vector.POINTS, y);
    loop.pass(then);
    return loop.finish();
  }

  private static void multiply(NodeForm form, Workspace work, VectorName y, Pass then) {
    int width = work.width;
    double[] x = work.inbox();
    double[] product = work.uninitialised(y);
    Absorption targets = work.attachment(Absorption.class);
    SparseProduct rows =
        new SparseProduct(
            NodeMatrix.kernels(form, width),
            form.matrix,
            x,
            length -> work.uninitialised(Vector.COPY, length));
    Pass.Range rest = then.bind(work);
    work.forEachRange(
        (from, to, reduction) -> {
          rows.multiply(from, to, product);
          for (int at = from * width; at < to * width; at++) {
            product[at] = -product[at];
          }
          for (int i = targets.firstFrom(from);
              i < targets.row.length && targets.row[i] < to;
              i++) {
            product[targets.row[i] * width + targets.column[i]] += targets.term(form, i, x, width);
          }
          targets.hold(product, from * width, to * width);
          rest.run(from, to, reduction);
        });
    work.release(Vector.COPY);
  }

  private static void spread(NodeForm form, Workspace work, VectorName name) {
    CsrMatrix rates = form.matrix;
    double[] x = work.get(name);
    double[] points = work.uninitialised(Vector.POINTS, form.halo.points());
    Arrays.fill(points, 0);
    for (int row = 0; row < rates.rows(); row++) {
      spreadRow(rates, row, x[row], points);
    }
  }

  private static void spreadRow(CsrMatrix rates, int row, double here, double[] points) {
    points[row] -= rates.diagonal[row] * here;
    for (int entry = rates.start[row], end = rates.start[row + 1]; entry < end; entry++) {
      points[rates.column[entry]] -= rates.value[entry] * here;
    }
  }

  /** The matrix's factor, which knows no target. */
  public Preconditioner preconditioner() {
    Preconditioner factors = matrix.lu.factors.preconditioner(loop, transposed);
    return (r, z) -> {
      factors.apply(r, z);
      loop.then(
          (form, work) -> work.attachment(Absorption.class).hold(work.edit(z), 0, work.size()));
      return z;
    };
  }

  /** This operator, deflated by the column that the caller has set. */
  public Deflation deflated() {
    matrix.lu.probe(loop);
    return new Deflation(loop, this, preconditioner());
  }
}
