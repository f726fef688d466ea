package io.hitwalk.internal.linalg.domain;

import io.hitwalk.internal.linalg.CsrBuilder;
import io.hitwalk.internal.linalg.CsrMatrix;
import it.unimi.dsi.fastutil.longs.Long2IntOpenHashMap;
import java.io.Serializable;
import java.util.List;

/** One block's rows of the Schur complement on the interface. */
final class InterfaceRows implements Serializable {
  /** Columns beyond the rows are rows of other blocks. */
  final CsrMatrix rows;

  /** For each column, a number that every block gives to that same row. */
  private final long[] keys;

  InterfaceRows(CsrMatrix rows, long[] keys) {
    this.rows = rows;
    this.keys = keys;
  }

  /**
   * All blocks' rows, one block after another. A key that is no row's gets the column behind them.
   */
  static CsrMatrix joined(List<InterfaceRows> blocks) {
    Long2IntOpenHashMap rowOfKey = new Long2IntOpenHashMap();

    int count = 0;
    for (InterfaceRows block : blocks) {
      for (int row = 0; row < block.rows.rows(); row++) {
        rowOfKey.put(block.keys[row], count++);
      }
    }
    rowOfKey.defaultReturnValue(count);
    CsrBuilder all = new CsrBuilder(count);
    int first = 0;
    for (InterfaceRows block : blocks) {
      CsrMatrix own = block.rows;
      for (int row = 0; row < own.rows(); row++) {
        for (int entry = own.start[row]; entry < own.start[row + 1]; entry++) {
          int column = own.column[entry];
          all.add(
              column < own.rows() ? first + column : rowOfKey.get(block.keys[column]),
              own.value[entry]);
        }
        all.finishRow(first + row, own.diagonal[row]);
      }
      first += own.rows();
    }
    return all.build();
  }
}
