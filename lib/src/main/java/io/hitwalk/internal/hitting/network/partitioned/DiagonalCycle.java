package io.hitwalk.internal.hitting.network.partitioned;

import io.hitwalk.internal.linalg.PackedRows;
import io.hitwalk.internal.linalg.SparseProduct;
import io.hitwalk.internal.linalg.domain.SubstructuredCholesky;
import io.hitwalk.internal.linalg.krylov.LinearOperator;
import io.hitwalk.internal.linalg.krylov.Preconditioner;
import io.hitwalk.internal.loop.Loop;
import io.hitwalk.internal.loop.Pass;
import io.hitwalk.internal.loop.Reduction;
import io.hitwalk.internal.loop.VectorName;
import io.hitwalk.internal.loop.Workspace;
import java.util.Arrays;

/**
 * The preconditioner and the product for a network that has no factor, as an expander does. With D
 * the diagonal, and e the vector that is 1 off the targets,
 *
 * <pre>
 *   z = round(D⁻¹r) + c·e        c = eᵀr / eᵀAe
 * </pre>
 *
 * <p>Nearly every row is then shipped in every round, so the first term goes as {@link PackedRows},
 * which halves the messages and the product's reads. The second is a coarse level of one unknown.
 * It takes out the one eigenvalue near 0, which rounding would otherwise bring back again and
 * again. Its sums ride with the exchange, so z is complete only when the product is.
 */
final class DiagonalCycle implements Preconditioner, LinearOperator {
  private enum Vector implements VectorName {
    PACKED,
    /** Each column's eᵀr, and then each one's eᵀAe. */
    SUMS
  }

  private final Loop<LaplacianBlock> loop;

  DiagonalCycle(Loop<LaplacianBlock> loop) {
    this.loop = loop;
  }

  @Override
  public VectorName apply(VectorName r, VectorName z) {
    loop.then((block, work) -> pack(block, work, work.get(r)));
    return z;
  }

  private static void pack(LaplacianBlock block, Workspace work, double[] r) {
    int width = work.width;
    double[] packed = work.uninitialised(Vector.PACKED, block.nodes() * PackedRows.length(width));
    double[] sums = work.put(Vector.SUMS, new double[2 * width]);
    System.arraycopy(work.attachment(Grounding.class).conductance, 0, sums, width, width);
    for (int node = 0; node < block.nodes(); node++) {
      PackedRows.pack(
          r, node, width, SubstructuredCholesky.inverseDiagonal(block.laplacian, node), packed);
      for (int column = 0; column < width; column++) {
        sums[column] += r[node * width + column];
      }
    }
  }

  @Override
  public Reduction apply(VectorName z, VectorName y, Pass then) {
    loop.sumInNextExchange(Vector.SUMS);
    loop.exchange(Vector.PACKED, PackedRows.length(loop.width()), LaplacianBlock::halo);
    return loop.finish(
        (block, work) -> {
          multiply(block, work, work.uninitialised(z), work.uninitialised(y), then);
          work.release(Vector.values());
        });
  }

  private static void multiply(
      LaplacianBlock block, Workspace work, double[] z, double[] y, Pass then) {
    int width = work.width;
    double[] packed = work.inbox();
    double[] sums = work.get(Vector.SUMS);
    double[] c = new double[width];
    Arrays.setAll(c, column -> sums[width + column] > 0 ? sums[column] / sums[width + column] : 0);
    for (int node = 0; node < block.nodes(); node++) {
      PackedRows.unpack(packed, node, width, z);
    }
    GroundedBlock grounded = new GroundedBlock(block, work);
    Grounding targets = work.attachment(Grounding.class);
    // A constant drives no current, but for that into the targets.
    grounded.multiply(
        SparseProduct.packed(grounded.kernels, block.laplacian, z, packed, grounded::room),
        at -> PackedRows.get(packed, width, at) + c[at % width],
        y,
        same -> {
          Pass.Range rest = then.bind(work);
          return (from, to, reduction) -> {
            for (int at = from * width; at < to * width; ) {
              for (int column = 0; column < width; column++, at++) {
                z[at] += c[column];
              }
            }
            targets.hold(z, from, to);
            rest.run(from, to, reduction);
          };
        });
  }
}
