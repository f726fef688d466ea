package io.hitwalk.internal.read.rows;

/** The lines and events that readers count, for the summary and for checks on the totals. */
public enum Counter {
  ROW,
  BLANK_LINE,
  COMMENT_LINE,
  HEADER_LINE,
  /** A header line that is not the first of its file. */
  REPEATED_HEADER,
  /** A title or an inferred header in any file but the first. */
  GUESSED_IN_LATER_FILE,
  TITLE_LINE,
  /** A further line of a row, after a line break between quotes. */
  CONTINUED_LINE,
  /** A comment that could also be parsed as a row. */
  ROW_LIKE_COMMENT,
  /** A row that starts as comments do. */
  COMMENT_LIKE_ROW,
  WEIGHTED,
  UNWEIGHTED,
  DIRECTED,
  UNDIRECTED,
  /** A row whose Type is neither Directed nor Undirected. */
  OTHER_TYPE,
  DECIMAL_POINT,
  DECIMAL_COMMA,
  /** A number such as 1,234, whose comma may be a thousands separator. */
  AMBIGUOUS_COMMA,
  DECLARED_NODE,
  /** An edge, or a file of them, with attributes that were not used. */
  IGNORED_ATTRIBUTES,
  /** A step of a path from a node to itself, which was dropped. */
  DROPPED_STEP,
  /** A row that breaks the pattern which raised a warning about the table's shape. */
  PATTERN_BROKEN,
  /** An unquoted id that is not a plain number. */
  UNQUOTED_WORD,
  /** An unquoted id that starts with a quotation mark. */
  STRAY_QUOTE,
  /** An unquoted id that is quoted elsewhere. */
  QUOTED_AND_UNQUOTED,
  /** A DIMACS line about one node. */
  NODE_DESCRIPTOR,
  /** A DIMACS edge whose number was not used. */
  IGNORED_LENGTH
}
