package io.hitwalk.internal.read.rows;

/** The things that readers count. */
public enum Counter {
  ROW,
  BLANK_LINE,
  COMMENT_LINE,
  HEADER_LINE,
  /** A header line that is not the first of its file. */
  REPEATED_HEADER,
  /** A title, or a header known by its looks alone, in a file that is not the first. */
  GUESSED_IN_PART,
  TITLE_LINE,
  /** A further line of a row, after a line break between quotes. */
  CONTINUED_LINE,
  /** A comment that would also do as a row. */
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
  /** A number such as 1,234, whose comma may part thousands. */
  AMBIGUOUS_COMMA,
  DECLARED_NODE,
  /** An edge, or a file of them, with attributes that were not used. */
  IGNORED_ATTRIBUTES,
  /** A step of a path that stays put, and was left out. */
  DROPPED_STEP,
  /** A row that breaks the pattern which raised a warning about the table's shape. */
  PATTERN_BROKEN,
  /** An id that is no plain number, and is not in quotes. */
  BARE_WORD,
  /** A bare id that starts with a quotation mark. */
  STRAY_QUOTE,
  /** A bare id that is in quotes elsewhere. */
  QUOTED_AND_BARE,
  /** A DIMACS line about one node. */
  NODE_FACT,
  /** A DIMACS edge whose number was not used. */
  IGNORED_LENGTH
}
