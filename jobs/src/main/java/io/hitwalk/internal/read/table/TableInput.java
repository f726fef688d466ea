package io.hitwalk.internal.read.table;

import io.hitwalk.errors.InvalidInputException;
import io.hitwalk.internal.read.Columns;
import io.hitwalk.internal.read.IdType;
import io.hitwalk.internal.read.Messages;
import io.hitwalk.internal.read.ParseException;
import io.hitwalk.internal.read.ReadOptions;
import io.hitwalk.internal.read.RowType;
import io.hitwalk.internal.read.file.Sample;
import io.hitwalk.internal.read.rows.Counter;
import io.hitwalk.internal.read.rows.Direction;
import io.hitwalk.internal.read.rows.ReadSummary;
import io.hitwalk.internal.read.rows.RowReader;
import io.hitwalk.internal.read.rows.RowSink;
import io.hitwalk.internal.read.rows.Weights;
import io.hitwalk.internal.read.scan.CachedScan;
import io.hitwalk.internal.read.scan.Input;
import io.hitwalk.internal.read.shape.ShapeWarning;
import io.hitwalk.internal.read.shape.TableChecks;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.commons.lang3.ArrayUtils;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.rdd.InputFileBlockHolder;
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

/** Reads edges or trigrams from a Dataset, and so from Parquet, ORC and catalog tables. */
public final class TableInput {
  private TableInput() {}

  public static Input read(Dataset<Row> table, ReadSummary summary) {
    String source = summary.source;
    if (table.isStreaming()) {
      throw new InvalidInputException(source + " is a stream. Give a batch Dataset.");
    }
    StructField[] fields = table.schema().fields();
    Columns columns;
    ArrayList<ShapeWarning> warnings = new ArrayList<>();
    try {
      columns = columns(table, summary.rowType, summary.options);
      warnings.addAll(warnings(table, columns, summary.rowType));
      ShapeWarning.raiseCertain(warnings);
      summary.idType = idType(table, columns);
      checkWeightType(fields, columns);
    } catch (ParseException failure) {
      throw failure.in(source);
    }
    boolean typed =
        columns.type != Columns.NONE && fields[columns.type].dataType() instanceof StringType;
    int[] all = ArrayUtils.addAll(columns.ids, columns.weight, typed ? columns.type : Columns.NONE);
    List<Integer> wanted = Arrays.stream(all).filter(i -> i != Columns.NONE).boxed().toList();
    boolean wholeIds = summary.idType.isWhole();
    JavaRDD<Iterator<Row>> partitions =
        select(table, wanted).javaRDD().mapPartitions(rows -> List.of(rows).iterator());
    RowReader.Opener<Iterator<Row>> opener =
        (rows, sink) -> {
          var pattern = new ShapeWarning.PatternCheck(warnings, sink.begin(source, true));
          return new DatasetReader(rows, columns, wholeIds, typed, sink, pattern);
        };
    CachedScan scan = CachedScan.of(partitions, opener, summary.options.directed, "row");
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
      ids = columns(table, RowType.PAIRS, options).ids;
    } catch (ParseException failure) {
      throw failure.in(path);
    }
    List<String[]> pairs = new ArrayList<>();
    for (Row row : select(table, List.of(ids[0], ids[1])).collectAsList()) {
      if (row.anyNull()) {
        throw new InvalidInputException(
            path + ", row " + (pairs.size() + 1) + ": an id is null. Fill it in, or drop the row.");
      }
      pairs.add(new String[] {IdType.text(row.get(0)), IdType.text(row.get(1))});
    }
    return pairs;
  }

  private static Columns columns(Dataset<Row> table, RowType rowType, ReadOptions options) {
    Columns columns =
        new Columns(Arrays.asList(table.columns()), false, rowType, options, Columns.NONE);
    ParquetSchemas.checkReadable(table.schema(), ArrayUtils.add(columns.ids, columns.weight));
    return columns;
  }

  /** Checks the first rows, if ids were chosen by position and other columns could hold ids. */
  private static List<ShapeWarning> warnings(Dataset<Row> table, Columns columns, RowType rowType) {
    StructField[] fields = table.schema().fields();
    List<Integer> plain =
        IntStream.range(0, fields.length).filter(i -> isPlain(fields[i])).boxed().toList();
    if (rowType != RowType.EDGES
        || !columns.byPositionAlone
        || plain.stream().noneMatch(i -> i > columns.ids[1] && i != columns.weight)) {
      return List.of();
    }
    List<Sample.Row> rows = new ArrayList<>();
    for (Row row : select(table, plain).takeAsList(Sample.MAX_ROWS)) {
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

  /** Selects by position, since a name may be repeated or hold dots and backticks. */
  private static Dataset<Row> select(Dataset<Row> table, List<Integer> positions) {
    String[] plain =
        IntStream.range(0, table.columns().length).mapToObj(i -> "c" + i).toArray(String[]::new);
    return table
        .toDF(plain)
        .select(positions.stream().map(i -> functions.col(plain[i])).toArray(Column[]::new));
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
    try {
      return IdType.of(field.dataType(), table.sparkSession().sessionState().conf());
    } catch (InvalidInputException e) {
      throw new ParseException(
          "column " + Messages.quote(field.name()) + " is no use. " + e.getMessage());
    }
  }

  private static void checkWeightType(StructField[] fields, Columns columns) {
    DataType type =
        columns.weight == Columns.NONE ? DataTypes.DoubleType : fields[columns.weight].dataType();
    if (!(type instanceof NumericType || type instanceof StringType)) {
      throw new ParseException(
          "the weights in column %s are %s. Cast them to a number, or pass --unweighted."
              .formatted(Messages.quote(columns.label(columns.weight)), type.simpleString()));
    }
  }

  /** Reads rows that hold the ids, then any weight, then any Type. */
  private record DatasetReader(
      Iterator<Row> rows,
      Columns columns,
      boolean wholeIds,
      boolean typed,
      RowSink sink,
      ShapeWarning.PatternCheck pattern)
      implements RowReader {

    @Override
    public boolean advance() {
      if (!rows.hasNext()) {
        return false;
      }
      Row row = rows.next();
      sink.stats().line++;
      sink.stats().increment(Counter.ROW);
      try {
        if (columns.ids.length == 3) {
          sink.trigram(node(row, 0), node(row, 1), node(row, 2), weight(row));
        } else {
          sink.edge(node(row, 0), node(row, 1), weight(row), direction(row));
        }
        if (pattern.end() >= 0) {
          pattern.observe(IdType.text(row.get(pattern.end())));
        }
      } catch (ParseException failure) {
        String file = InputFileBlockHolder.getInputFilePath().toString();
        String place = file.isEmpty() ? "." : ", and is in " + file + ".";
        String values = Messages.quote(row.mkString(", "));
        throw new ParseException(failure.reason + " The row holds " + values + place);
      }
      return true;
    }

    private int node(Row row, int id) {
      Object value = row.get(id);
      if (value == null) {
        throw new ParseException(
            "the " + columns.role(id) + " is null. Fill it in, or filter the row out.");
      }
      return wholeIds ? sink.node(((Number) value).longValue()) : sink.node(IdType.text(value));
    }

    private double weight(Row row) {
      if (columns.weight == Columns.NONE) {
        return 1;
      }
      Object value = row.get(columns.ids.length);
      if (value == null) {
        throw Weights.missing();
      }
      sink.stats().increment(Counter.WEIGHTED);
      return value instanceof Number number
          ? Weights.check(number.doubleValue())
          : Weights.parse(value.toString().strip(), false, sink.stats());
    }

    private Direction direction(Row row) {
      return typed
          ? Direction.ofType(String.valueOf(row.get(row.length() - 1)).strip())
          : Direction.UNSTATED;
    }
  }
}
