package io.hitwalk.internal.linalg.domain;

import io.hitwalk.internal.linalg.factor.TriangularFactor;
import io.hitwalk.internal.linalg.krylov.Preconditioner;
import io.hitwalk.internal.loop.Loop;
import io.hitwalk.internal.loop.Workspace;
import io.hitwalk.internal.shard.Pair;
import io.hitwalk.internal.shard.Shards;
import java.io.Serializable;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A factor of a whole matrix that is spread over its blocks. The <em>interface</em> is the rows
 * that have an entry in common with another block. With I for a block's other rows, and Γ for it,
 *
 * <pre>
 *   g = r(Γ) − Σ A(Γ,I) A(I,I)⁻¹ r(I)        in each block
 *   z(Γ) = S⁻¹ g                             in one task, where S is the Schur complement
 *   z(I) = A(I,I)⁻¹ (r(I) − A(I,Γ) z(Γ))     in each block
 * </pre>
 *
 * <p>So it is as good as one factor of the whole would be, however many blocks there are. Where the
 * interface is too large for one task there is none, and this is block Jacobi: each block counts
 * its entries for the others as lost. It stores its factors until it is freed.
 */
public final class Substructuring implements Serializable {
  /** One task takes an interface of this many entries in less time than a round takes anyway. */
  private static final long SMALL_INTERFACE = 1 << 21;

  private final Shards<Subdomain> subdomains;

  /** One shard, or null if there is no interface. */
  private final @Nullable Shards<Subdomain> shared;

  /** Roughly the heap that the factors take. */
  public final long bytes;

  /** The kinds of factor, in a few words. */
  public final String description;

  /** Takes over sealed shards. */
  Substructuring(Shards<Subdomain> subdomains, @Nullable Shards<Subdomain> shared) {
    this.subdomains = subdomains;
    this.shared = shared;
    List<Pair<String, Long>> blocks = facts(subdomains);
    List<Pair<String, Long>> between = shared == null ? List.of() : facts(shared);
    bytes = Stream.concat(blocks.stream(), between.stream()).mapToLong(own -> own.second).sum();

    description =
        blocks.stream()
                .map(own -> own.first)
                .distinct()
                .sorted()
                .collect(Collectors.joining(" or "))
            + (blocks.size() == 1 ? "" : " in each block")
            + (between.isEmpty() ? "" : ", and " + between.get(0).first + " on their interface");
  }

  private static List<Pair<String, Long>> facts(Shards<Subdomain> factors) {
    return factors.collect(own -> new Pair<>(own.kind, own.bytes()));
  }

  /**
   * The entries that the interface may have, or 0 if there is to be none.
   *
   * @param counts gives a block's entries on the interface, and all of its entries
   */
  public static <T> long interfaceRoom(Shards<T> blocks, Shards.Fn<T, long[]> counts) {
    if (blocks.count() == 1) {
      return 0;
    }
    long[] sums = blocks.sum(counts);
    return interfaceRoom(sums[0], sums[1], blocks.count());
  }

  static long interfaceRoom(long shared, long entries, int blocks) {
    long room = largestInterface(entries, blocks);
    return shared > 0 && shared <= room ? room : 0;
  }

  /** The most entries that an interface may have: as many as a block, if those are not few. */
  public static long largestInterface(long entries, int blocks) {
    return Math.max(SMALL_INTERFACE, entries / blocks);
  }

  /** The fill that one block's part of the interface may have. Few blocks use all of theirs. */
  static long share(long room, int blocks) {
    return 2 * room / blocks;
  }

  /** M⁻¹ or M⁻ᵀ. With an interface it adds two shuffles to a round, of that interface's size. */
  public Preconditioner preconditioner(Loop<?> loop, boolean transposed) {
    int width = loop.width();
    return (r, z) -> {
      loop.then(subdomains, (part, work, own) -> own.forward(work, r, z, transposed));
      if (shared == null) {
        loop.then(
            subdomains, (part, work, own) -> own.backward(work, new double[0], z, transposed));
      } else {
        loop.inOneTask(
            Subdomain.Vector.SHARED, shared, (all, x) -> all.solve(x, width, transposed));
        loop.then(subdomains, (part, work, own) -> own.backward(work, work.inbox(), z, transposed));
      }
      return z;
    };
  }

  /** Lets go of the vectors that a {@link #preconditioner} has left in a workspace. */
  public static void clear(Workspace work) {
    work.clear(Subdomain.Vector.values());
  }

  /** The factor of the one block that there is. */
  TriangularFactor only() {
    return subdomains.only().factor;
  }

  public void free() {
    subdomains.free();
    if (shared != null) {
      shared.free();
    }
  }
}
