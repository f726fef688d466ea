package io.hitwalk.internal.read;

/** What a row of the input is. */
public enum RowType {
  EDGES("--edges", 2),
  PAIRS("--pairs", 2),
  TRIGRAMS("--trigrams", 3),
  PATHS("--paths", 1);

  public final String flag;

  /** The fewest ids in a row. */
  public final int ids;

  RowType(String flag, int ids) {
    this.flag = flag;
    this.ids = ids;
  }
}
