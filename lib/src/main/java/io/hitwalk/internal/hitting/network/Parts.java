package io.hitwalk.internal.hitting.network;

import io.hitwalk.internal.shard.Team;

/**
 * Rows cut into parts that fit the fastest cache, with room for two sums a part and lane. The cuts
 * are fixed, so that totals do not depend on the team.
 */
final class Parts {
  private static final int ROWS = 256;

  /** Work on some rows that puts its sums for each lane from {@code sums[at]} on. */
  interface Work {
    void run(int from, int to, double[] sums, int at);
  }

  private final int rows;
  private final int count;
  private final int width;
  private final double[] sums;

  Parts(int rows, int width) {
    this.rows = rows;
    this.width = width;
    count = (rows + ROWS - 1) / ROWS;
    sums = new double[count * 2 * width];
  }

  /** Runs the parts in any order; on one thread, in ascending order. */
  void forEach(Team team, Work work) {
    team.forEach(count, part -> run(part, work));
  }

  void descending(Work work) {
    for (int part = count - 1; part >= 0; part--) {
      run(part, work);
    }
  }

  private void run(int part, Work work) {
    work.run(part * ROWS, Math.min(rows, (part + 1) * ROWS), sums, 2 * width * part);
  }

  /** The total of a lane's first sums. */
  double sum(int lane) {
    double sum = 0;
    for (int at = lane; at < sums.length; at += 2 * width) {
      sum += sums[at];
    }
    return sum;
  }

  /** The largest of a lane's second sums. */
  double max(int lane) {
    double most = 0;
    for (int at = width + lane; at < sums.length; at += 2 * width) {
      most = Math.max(most, sums[at]);
    }
    return most;
  }
}
