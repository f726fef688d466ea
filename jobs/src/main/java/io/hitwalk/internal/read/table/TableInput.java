package io.hitwalk.internal.read.table;

import static io.hitwalk.internal.option.GraphOptions.EVENTS;

import io.hitwalk.errors.InvalidInputException;
import io.hitwalk.internal.read.Columns;
import io.hitwalk.internal.read.IdType;
import io.hitwalk.internal.read.Messages;
import io.hitwalk.internal.read.ParseException;
import io.hitwalk.internal.read.ReadOptions;
import io.hitwalk.internal.read.RowType;
import io.hitwalk.internal.read.file.DataFile;
import io.hitwalk.internal.read.file.Sample;
import io.hitwalk.internal.read.rows.Quantity;
import io.hitwalk.internal.read.rows.ReadSummary;
import io.hitwalk.internal.read.rows.RowReader;
import io.hitwalk.internal.read.rows.SplitStats;
import io.hitwalk.internal.read.scan.CachedScan;
import io.hitwalk.internal.read.scan.Input;
import io.hitwalk.internal.read.shape.ShapeWarning;
import io.hitwalk.internal.read.shape.TableChecks;
import java.net.URI;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.lang3.ArrayUtils;
import org.apache.hadoop.fs.Path;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.functions;
import org.apache.spark.sql.types.BooleanType;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.NumericType;
import org.apache.spark.sql.types.StringType;
import org.apache.spark.sql.types.StructField;

/** Reads rows of any type from a Dataset, and so from Parquet, ORC and catalog tables. */
public final class TableInput {
  private TableInput() {}

  /** {@code files} are those that hitwalk opened as the table, in order; or none. */
  public static Input read(Dataset<Row> table, List<DataFile> files, ReadSummary summary) {
    if (table.isStreaming()) {
      throw new InvalidInputException(summary.source + " is a stream. Give a batch Dataset.");
    }
    return DamagedFiles.explained(
        summary.source,
        () -> Stream.of(table.inputFiles()).map(uri -> new Path(URI.create(uri))).toList(),
        () -> rows(table, files, summary));
  }

  private static Input rows(Dataset<Row> table, List<DataFile> files, ReadSummary summary) {
    try {
      Columns columns = columns(table, files, summary.rowType, summary.options);
      return switch (summary.rowType) {
        case EVENTS -> JourneyTable.events(table, columns, files, summary);
        case PATH_TABLE -> JourneyTable.paths(table, columns, summary);
        default -> edges(table, columns, summary);
      };
    } catch (ParseException failure) {
      throw failure.in(summary.source);
    }
  }

  static CachedScan scan(
      Dataset<Row> table, RowReader.Opener<Iterator<Row>> opener, ReadOptions options) {
    JavaRDD<Iterator<Row>> partitions =
        table.javaRDD().mapPartitions(rows -> List.of(rows).iterator());
    return CachedScan.of(partitions, opener, options, "row");
  }

  private static Input edges(Dataset<Row> table, Columns columns, ReadSummary summary) {
    String source = summary.source;
    StructField[] fields = table.schema().fields();
    ArrayList<ShapeWarning> warnings = new ArrayList<>(warnings(table, columns, summary.rowType));
    ShapeWarning.raiseCertain(warnings);
    summary.idType = idType(table, columns);
    checkNumbers(fields, columns.weight, Quantity.WEIGHT);
    checkNumbers(fields, columns.cost, Quantity.COST);
    boolean typed =
        columns.type != Columns.NONE && fields[columns.type].dataType() instanceof StringType;
    int[] wanted =
        ArrayUtils.addAll(
            columns.ids, columns.weight, columns.cost, typed ? columns.type : Columns.NONE);
    boolean wholeIds = summary.idType.isWhole();
    RowReader.Opener<Iterator<Row>> opener =
        (rows, sink) -> {
          SplitStats stats = sink.begin(source, true);
          var pattern = new ShapeWarning.PatternCheck(warnings, stats);
          return new DatasetReader(
              rows, stats, () -> true, new EdgeCells(columns, wholeIds, typed, sink, pattern));
        };
    CachedScan scan = scan(select(table, wanted), opener, summary.options);
    return Input.of(
        scan,
        summary,
        (facts, totals) -> {
          ShapeWarning.report(warnings, source, facts, totals);
          facts.addColumns(columns, totals);
        });
  }

  /** Collects the source and target of each row, as the texts that {@link IdType#key} takes. */
  public static List<String[]> pairs(Dataset<Row> table, String path, ReadOptions options) {
    int[] ids;
    try {
      ids = columns(table, List.of(), RowType.PAIRS, options).ids;
    } catch (ParseException failure) {
      throw failure.in(path);
    }
    List<String[]> pairs = new ArrayList<>();
    for (Row row : select(table, ids).collectAsList()) {
      if (row.anyNull()) {
        throw new InvalidInputException(
            path + ", row " + (pairs.size() + 1) + ": an id is null. Fill it in, or drop the row.");
      }
      pairs.add(new String[] {IdType.text(row.get(0)), IdType.text(row.get(1))});
    }
    return pairs;
  }

  private static Columns columns(
      Dataset<Row> table, List<DataFile> files, RowType rowType, ReadOptions options) {
    int stored = ColumnarFiles.storedColumns(table, files);
    Columns columns =
        new Columns(Arrays.asList(table.columns()), stored, false, rowType, options, Columns.NONE);
    int[] used = ArrayUtils.addAll(columns.ids, columns.weight, columns.cost);
    boolean nanos =
        rowType == RowType.EVENTS
            && ParquetSchemas.holdsNanoseconds(table.schema().fields()[columns.ids[1]]);
    ParquetSchemas.checkReadable(table.schema(), nanos ? ArrayUtils.remove(used, 1) : used);
    return columns;
  }

  /** Checks the first rows, if ids were chosen by position and other columns could hold ids. */
  private static List<ShapeWarning> warnings(Dataset<Row> table, Columns columns, RowType rowType) {
    StructField[] fields = table.schema().fields();
    List<Integer> plain =
        IntStream.range(0, fields.length).filter(i -> isPlain(fields[i])).boxed().toList();
    if (rowType != RowType.EDGES
        || !columns.byPositionAlone
        || plain.stream()
            .noneMatch(i -> i > columns.ids[1] && i != columns.weight && i != columns.cost)) {
      return List.of();
    }
    List<Sample.Row> rows = new ArrayList<>();
    for (Row row :
        select(table, plain.stream().mapToInt(i -> i).toArray()).takeAsList(Sample.MAX_ROWS)) {
      String[] cells = new String[fields.length];
      Arrays.fill(cells, "");
      for (int i = 0; i < plain.size(); i++) {
        cells[plain.get(i)] = row.isNullAt(i) ? "" : IdType.text(row.get(i));
      }
      rows.add(new Sample.Row(rows.size() + 1, List.of(cells), cells.length, false));
    }
    return TableChecks.of(rows, rows.size() < Sample.MAX_ROWS, columns);
  }

  private static boolean isPlain(StructField field) {
    DataType type = field.dataType();
    return type instanceof NumericType || type instanceof BooleanType || type instanceof StringType;
  }

  /**
   * Selects by position, since a name may be repeated or hold dots and backticks. {@link
   * Columns#NONE} is passed over.
   */
  static Dataset<Row> select(Dataset<Row> table, int... positions) {
    String[] plain =
        IntStream.range(0, table.columns().length).mapToObj(i -> "c" + i).toArray(String[]::new);
    return table
        .toDF(plain)
        .select(
            Arrays.stream(positions)
                .filter(i -> i != Columns.NONE)
                .mapToObj(i -> functions.col(plain[i]))
                .toArray(Column[]::new));
  }

  private static IdType idType(Dataset<Row> table, Columns columns) {
    IdType common = idType(table, columns.ids[0]);
    for (int column : columns.ids) {
      IdType own = idType(table, column);
      IdType wider = common.widen(own);
      if (wider == null) {
        throw new ParseException(
            ("the ids in column %s are %s, but those in %s are %s. Cast them to one type,"
                    + " or choose others with --source-column and --target-column.")
                .formatted(
                    Messages.quote(columns.label(columns.ids[0])),
                    common.dataType().simpleString(),
                    Messages.quote(columns.label(column)),
                    own.dataType().simpleString()));
      }
      common = wider;
    }
    return common;
  }

  private static IdType idType(Dataset<Row> table, int column) {
    StructField field = table.schema().fields()[column];
    return idType(table, field.name(), field.dataType());
  }

  static IdType idType(Dataset<Row> table, String column, DataType type) {
    try {
      return IdType.of(type, table.sparkSession().sessionState().conf());
    } catch (InvalidInputException e) {
      throw new ParseException(
          "column " + Messages.quote(column) + " is no use. " + e.getMessage());
    }
  }

  static void checkNumbers(StructField[] fields, int column, Quantity quantity) {
    DataType type = column == Columns.NONE ? DataTypes.DoubleType : fields[column].dataType();
    if (!(type instanceof NumericType || type instanceof StringType)) {
      throw new ParseException(
          "the %ss in column %s are %s. Cast them to a number, or %s."
              .formatted(
                  quantity.noun,
                  Messages.quote(fields[column].name()),
                  type.simpleString(),
                  quantity.remedy));
    }
  }
}
