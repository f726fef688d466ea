package io.hitwalk.internal.loop;

import io.hitwalk.internal.shard.Team;
import java.io.Serializable;
import java.util.Arrays;

/** A block's rows, cut into tiles that are small enough for fused passes to stay in the cache. */
public final class Tiling implements Tiled, Serializable {

  /** With eight columns, a tile of a vector takes 16 kB. */
  private static final int UNIFORM_ROWS = 256;

  /** Threads take tiles in at most this many groups, each of which has its own partial sums. */
  private static final int MAX_GROUPS = 64;

  private static final int MIN_GROUP_TILES = 4;

  /** Work on one tile, given by its index. */
  public interface TileTask {
    void run(int tile, Reduction reduction);
  }

  /** The number of row 0 among the rows of all blocks. */
  public final long firstRow;

  /** Tile t has the rows from {@code start[t]} to {@code start[t + 1]}. */
  public final int[] start;

  public Tiling(long firstRow, int[] start) {
    this.firstRow = firstRow;
    this.start = start;
  }

  /** Tiles with equal numbers of rows. */
  public static Tiling uniform(long firstRow, int rows) {
    int[] start = new int[(rows + UNIFORM_ROWS - 1) / UNIFORM_ROWS + 1];
    Arrays.setAll(start, tile -> Math.min(rows, tile * UNIFORM_ROWS));
    return new Tiling(firstRow, start);
  }

  @Override
  public Tiling tiling() {
    return this;
  }

  public int tiles() {
    return start.length - 1;
  }

  public int rows() {
    return start[tiles()];
  }

  /** Runs a task on every tile. The groups are fixed, so the sums do not depend on the team. */
  public void forEach(Team team, Reduction total, TileTask task) {
    int groups = Math.min((tiles() + MIN_GROUP_TILES - 1) / MIN_GROUP_TILES, MAX_GROUPS);
    Reduction[] partial = new Reduction[groups];
    team.forEach(
        groups,
        group -> {
          partial[group] = new Reduction(total.width);
          int end = (int) ((group + 1L) * tiles() / groups);
          for (int tile = (int) ((long) group * tiles() / groups); tile < end; tile++) {
            task.run(tile, partial[group]);
          }
        });
    for (Reduction part : partial) {
      total.add(part);
    }
  }
}
