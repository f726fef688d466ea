package io.hitwalk.internal.shard;

import java.util.Arrays;

/**
 * Names for rows that are spread over blocks. A <em>place</em> is a block and a row in it, as one
 * number. Places sort by block, and doubles hold them exactly for up to 2²¹ blocks.
 */
public final class Places {
  private Places() {}

  public static long of(int block, int row) {
    return (long) block << Integer.SIZE | row;
  }

  public static int block(long place) {
    return (int) (place >>> Integer.SIZE);
  }

  public static int row(long place) {
    return (int) place;
  }

  /** Where each block's places begin in an ascending array, and where the last ones end. */
  public static int[] limits(long[] places, int blocks) {
    int[] limits = new int[blocks + 1];
    for (int block = 0; block <= blocks; block++) {
      int found = Arrays.binarySearch(places, of(block, 0));
      limits[block] = found < 0 ? -found - 1 : found;
    }
    return limits;
  }
}
