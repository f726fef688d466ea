package io.hitwalk.internal.read.text;

import io.hitwalk.internal.read.Cells;
import io.hitwalk.internal.read.Columns;
import io.hitwalk.internal.read.Delimiter;
import io.hitwalk.internal.read.Format;
import io.hitwalk.internal.read.Messages;
import io.hitwalk.internal.read.ParseException;
import io.hitwalk.internal.read.PythonDict;
import io.hitwalk.internal.read.ReadOptions;
import io.hitwalk.internal.read.RowType;
import io.hitwalk.internal.read.file.Fields;
import io.hitwalk.internal.read.file.Sample;
import io.hitwalk.internal.read.file.Sample.Row;
import io.hitwalk.internal.read.guess.DelimiterGuess;
import io.hitwalk.internal.read.guess.HeaderGuess;
import io.hitwalk.internal.read.guess.IndexColumn;
import io.hitwalk.internal.read.guess.PathTableGuess;
import io.hitwalk.internal.read.matrix.MatrixMarket;
import io.hitwalk.internal.read.rows.Direction;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Predicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The delimiter, header and columns of one text file, from its sample and the options. */
final class CsvDialect implements Serializable {

  /** The first line with which Excel can be told a delimiter. */
  private static final Pattern EXCEL_HINT = Pattern.compile("(?i)\"?sep=([,;|]|)\"?[,;]*");

  final RowType rowType;
  final ReadOptions options;
  final String delimiter;
  final @Nullable MatrixMarket matrix;
  final @Nullable Konect konect;
  final ArrayList<String> notices = new ArrayList<>();

  /** Whether this is not the input's first file, and titles or a header were inferred in it. */
  boolean guessedInLaterFile;

  /** The names in the header; none if there is no header. */
  final ArrayList<String> header = new ArrayList<>();

  /** The line of the header, or 0 if this file has none. */
  int headerLine;

  /** No line up to this one is a row. */
  int preambleLines;

  int width;

  /** Null for paths, and for a file with no rows. */
  @Nullable Columns columns;

  /** How many rows the sample held below the header. */
  int sampledRows;

  /** Whether the rows start with numbers, so that a line that starts with # or % is no row. */
  boolean numeric;

  /** Whether the third field is a dictionary of attributes, as NetworkX writes it. */
  boolean hasDictionaries;

  /** Which of # and % are seen to start ids. */
  String idMarks = "";

  /** The dialect of the input's {@code first} file supplies what a later file does not show. */
  CsvDialect(Sample sample, Format format, RowType rowType, @Nullable CsvDialect first) {
    this.rowType = rowType;
    this.options = sample.options;
    this.matrix = format == Format.MATRIX_MARKET ? new MatrixMarket(sample) : null;
    Konect own = rowType == RowType.EDGES ? Konect.of(sample.first.text()) : null;
    this.konect = own == null && first != null ? first.konect : own;
    if (matrix != null) {
      delimiter = Delimiter.BLANKS;
      headerLine = preambleLines = matrix.sizeLine;
      // Some matrices that call themselves patterns have values, and the other way round.
      int found = dataRows(sample).stream().mapToInt(Row::width).findFirst().orElse(0);
      width = Math.max(found, options.unweighted ? 2 : matrix.width);
      numeric = true;
      sampledRows = sample.rows(delimiter).size();
      chooseColumns(Collections.nCopies(width, ""), false, matrix.valued ? 2 : Columns.NONE);
      return;
    }
    Matcher hint = EXCEL_HINT.matcher(sample.first.text());
    if (hint.matches()) {
      preambleLines = sample.first.number();
    }
    delimiter = delimiter(sample, hint.matches() ? hint.group(1) : null, first);
    boolean headerless =
        rowType == RowType.EDGES
            && options.header == null
            && endInDictionaries(sample.rows(delimiter));
    List<Row> rows = headerless ? sample.rows(delimiter) : findHeader(sample, first);
    hasDictionaries = rowType == RowType.EDGES && endInDictionaries(rows);
    sampledRows = rows.size();
    numeric = !rows.isEmpty() && rows.stream().allMatch(row -> Cells.isInteger(row.cell(0)));
    for (String mark : List.of("#", "%")) {
      Stream<String> later = rows.stream().flatMap(row -> row.cells().stream().skip(1));
      idMarks += later.anyMatch(id -> id.length() > 1 && id.startsWith(mark)) ? mark : "";
    }
    if (rowType == RowType.PATHS) {
      noticeCounts(rows);
    } else if (first != null && headerLine == 0) {
      header.addAll(first.header);
      width = first.width;
      columns = first.columns;
      hasDictionaries = first.hasDictionaries;
    } else if (!rows.isEmpty() || headerLine > 0) {
      findColumns(rows, sample);
      noticeFloats(rows);
      checkPathColumn(first);
    }
  }

  /**
   * The first file may have shown the paths' position, which a later file's header could change.
   */
  private void checkPathColumn(@Nullable CsvDialect first) {
    if (rowType == RowType.PATH_TABLE
        && columns != null
        && first != null
        && first.columns != null
        && first.headerLine > 0) {
      String name = first.columns.label(first.columns.ids[0]);
      if (!Columns.fold(name).equals(Columns.fold(columns.label(columns.ids[0])))) {
        throw new ParseException(
            headerLine,
            "the columns are in another order than in the first file. Pass --path-column %s."
                .formatted(Messages.quote(name)));
      }
    }
  }

  private static boolean endInDictionaries(List<Row> rows) {
    return !rows.isEmpty()
        && rows.stream()
            .allMatch(row -> row.cells().size() == 3 && PythonDict.looksLike(row.last()));
  }

  private String delimiter(Sample sample, @Nullable String hinted, @Nullable CsvDialect first) {
    if (options.delimiter != null) {
      return Delimiter.named(options.delimiter);
    } else if (rowType == RowType.PATHS && options.pathSeparator != null) {
      return options.pathSeparator;
    } else if (hinted != null) {
      return hinted.isEmpty() ? Delimiter.TAB : hinted;
    } else if (rowType == RowType.PATH_TABLE) {
      return first == null ? new PathTableGuess(sample).delimiter() : first.delimiter;
    }
    DelimiterGuess guess = new DelimiterGuess(sample, rowType);
    if (first == null || first.delimiter.equals(Delimiter.BLANKS)) {
      return guess.find();
    }
    String own = guess.isPresent(first.delimiter) ? first.delimiter : guess.find();
    // Paths without a delimiter are single nodes, though their ids may hold blanks.
    return rowType == RowType.PATHS && own.equals(Delimiter.BLANKS) ? first.delimiter : own;
  }

  /** Finds the titles and the header, and returns the rows below them. */
  private List<Row> findHeader(Sample sample, @Nullable CsvDialect first) {
    List<Row> rows = dataRows(sample);
    if (konect != null && options.header == null) {
      return rows;
    }
    if (findCommentedHeader(sample, rows)) {
      return dataRows(sample);
    }
    HeaderGuess guess = new HeaderGuess(rows, rowType, options);
    HeaderGuess.Found found = guess.find(first == null ? null : first.header);
    Row names = found.header();
    int titles = found.rows() - (names == null ? 0 : 1);
    guessedInLaterFile = first != null && (titles > 0 || found.guessed());
    if (titles > 0) {
      notices.add(
          "Skipped %s, from line %s. If that is data, pass --no-header."
              .formatted(Messages.count(titles, "title line"), describe(rows.get(0))));
    }
    if (names != null) {
      header.addAll(names.cells());
      headerLine = names.line();
      if (found.guessed()) {
        notices.add(
            "Line " + describe(names) + " was read as a header. If it is data, pass --no-header.");
      }
    } else if (options.header == null && titles == 0 && guess.firstRowIsOdd(delimiter)) {
      notices.add(
          "Line " + describe(rows.get(0)) + " was read as data. If it is a header, pass --header.");
    }
    if (found.rows() > 0) {
      preambleLines = rows.get(found.rows() - 1).line();
    }
    return rows.subList(found.rows(), rows.size());
  }

  /** NumPy and others write the header as a comment: "# source target weight". */
  private boolean findCommentedHeader(Sample sample, List<Row> rows) {
    if (rowType == RowType.PATHS
        || Boolean.FALSE.equals(options.header)
        || sample.openingComments.isEmpty()
        || rows.isEmpty()
        || Columns.areNamedIn(rows.get(0).cells(), rowType, options)) {
      return false;
    }
    List<String> names = sample.commentedHeader(delimiter);
    if (names.size() != rows.get(rows.size() - 1).cells().size()
        || !Columns.areNamedIn(names, rowType, options)
        || new HeaderGuess(rows, rowType, new ReadOptions()).find(null).header() != null) {
      return false;
    }
    header.addAll(names);
    headerLine = preambleLines = sample.lastOpeningComment().number();
    notices.add("The comment on line " + headerLine + " was read as the header.");
    return true;
  }

  /** The sample's rows below the titles and the header. */
  List<Row> dataRows(Sample sample) {
    return sample.rows(delimiter).stream().filter(row -> row.line() > preambleLines).toList();
  }

  private String describe(Row row) {
    return row.line() + " (" + Messages.quote(String.join(delimiter, row.cells())) + ")";
  }

  private void findColumns(List<Row> rows, Sample sample) {
    List<String> names = new ArrayList<>(header);
    boolean indexed = IndexColumn.isUnderEmptyCell(header, rows);
    if (headerLine == 0) {
      Row first = rows.get(0);
      // Columns that are empty at the end of every row are padding.
      int used = rows.stream().mapToInt(row -> row.cells().size()).max().orElse(0);
      names.addAll(Collections.nCopies(Math.min(first.width(), Math.max(used, rowType.ids)), ""));
      if (names.size() < rowType.ids) {
        throw shortRow(first.line(), String.join(delimiter, first.cells()), names.size(), true);
      }
    } else if (IndexColumn.isLeftOutOf(header, rows)) {
      names.add(0, "");
      indexed = true;
    } else if (rowType == RowType.EDGES
        && rows.size() > 2
        && IndexColumn.mayBeLeftOutOf(header, rows)) {
      if (!options.namesIdColumns()) {
        throw new ParseException(
            headerLine,
            "the header has one name less than the rows have fields. If the first field names the"
                + " row, pass --source-column 2 --target-column 3. If it is an id, add a name for"
                + " the last.");
      } else if ("2".equals(options.sourceColumn) && "3".equals(options.targetColumn)) {
        names.add(0, "");
      }
    }
    boolean weighted = konect != null && konect.isWeighted(names.size());
    if (weighted && names.size() == 2 && !options.unweighted) {
      throw new ParseException(
          sample.first.number(),
          "this line declares weights, but the rows have none. Pass --unweighted.");
    }
    width = names.size();
    chooseColumns(names, indexed, (weighted || hasDictionaries) && width > 2 ? 2 : Columns.NONE);
  }

  /** The key that a choice of column means, in a file that {@link #hasDictionaries}. */
  String key(@Nullable String given) {
    boolean namesColumn =
        given != null && header.stream().map(Columns::fold).anyMatch(Columns.fold(given)::equals);
    return given != null && Columns.isName(given) && !namesColumn ? given : "weight";
  }

  private void chooseColumns(List<String> names, boolean indexed, int declaredWeight) {
    ReadOptions choices = hasDictionaries ? inDictionaries() : options;
    try {
      columns = new Columns(names, names.size(), indexed, rowType, choices, declaredWeight);
    } catch (ParseException failure) {
      String hint = names.size() < rowType.ids ? " Name the delimiter with --delimiter." : "";
      throw new ParseException(headerLine, failure.reason + hint);
    }
  }

  /** The options with the third column in place of each key of its dictionaries. */
  private ReadOptions inDictionaries() {
    ReadOptions choices = options;
    if (Columns.isName(options.costColumn)) {
      choices = choices.with(ReadOptions.COST_COLUMN, "3");
    }
    boolean byKey = options.weightColumn == null || Columns.isName(options.weightColumn);
    return byKey && !options.unweighted ? choices.with(ReadOptions.WEIGHT_COLUMN, "3") : choices;
  }

  /** Pandas writes 7 as 7.0 in a column that once held a missing value. */
  private void noticeFloats(List<Row> rows) {
    // Of an event's columns, only the last holds nodes.
    int[] idColumns =
        columns == null
            ? new int[0]
            : Arrays.copyOfRange(columns.ids, rowType == RowType.EVENTS ? 2 : 0, rowType.ids);
    Set<String> ids = new TreeSet<>();
    rows.forEach(row -> Arrays.stream(idColumns).mapToObj(row::cell).forEach(ids::add));
    for (String id : ids) {
      if (Cells.isInteger(id) && ids.contains(id + ".0")) {
        notices.add(
            "Ids are text, so %s are different nodes. If they are one, write them alike."
                .formatted(Messages.list(List.of(id, id + ".0"))));
        return;
      }
    }
  }

  private void noticeCounts(List<Row> rows) {
    Predicate<Row> counted =
        row -> !Cells.isNumber(row.cell(options.pathIds ? 1 : 0)) && Cells.isNumber(row.last());
    if (!options.pathCounts && !rows.isEmpty() && rows.stream().allMatch(counted)) {
      notices.add("Paths end in a number, read as a node. If it is a count, pass --path-counts.");
    }
  }

  /** Whether a line has the fields of an edge or a trigram. */
  boolean fits(Fields line) {
    int used = line.unpaddedCount();
    return columns != null && line.count() >= width && used <= width && used >= rowType.ids;
  }

  ParseException shortRow(long line, String text, int fields, boolean first) {
    String remedy = first ? " If it is a title, put '# ' before it." : "";
    return wrongWidth(line, text, fields, Math.max(width, rowType.ids), remedy);
  }

  ParseException wrongWidth(long line, String text, int fields, int expected, String remedy) {
    String message =
        "the row %s has %s where %s are expected. Mend or remove it"
            .formatted(Messages.quote(text), Messages.count(fields, "field"), expected);
    if (matrix != null) {
      return new ParseException(line, message + ".");
    }
    message +=
        ", or pass --delimiter if fields are not parted by " + Delimiter.quote(delimiter) + ".";
    if (rowType == RowType.EDGES && header.isEmpty() && konect == null) {
      message += " If each line is a node and its neighbours, pass --format adjlist.";
    }
    return new ParseException(line, message + remedy);
  }

  /** What the file as a whole says of direction. */
  Direction direction() {
    if (matrix != null) {
      return matrix.direction;
    }
    return konect != null ? konect.direction() : Direction.UNSTATED;
  }
}
