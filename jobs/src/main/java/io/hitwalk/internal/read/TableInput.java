package io.hitwalk.internal.read;

import io.hitwalk.errors.InvalidInputException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import java.util.stream.IntStream;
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
final class TableInput {
  private TableInput() {}

  static Input read(Dataset<Row> table, Account account, String source, ReadOptions options) {
    if (table.isStreaming()) {
      throw new InvalidInputException(source + " is a stream. Give a batch Dataset.");
    }
    StructField[] fields = table.schema().fields();
    Columns columns;
    ArrayList<Doubt> doubts = new ArrayList<>();
    try {
      columns =
          new Columns(Arrays.asList(table.columns()), false, account.shape, options, Columns.NONE);
      ParquetSchemas.checkReadable(table.schema(), columns.ids);
      ParquetSchemas.checkReadable(table.schema(), columns.weight);
      doubts.addAll(doubts(table, columns, account.shape));
      Doubt.raiseCertain(doubts);
      account.idType = idType(table, columns);
      checkWeightType(fields, columns);
    } catch (Fault fault) {
      throw fault.in(source);
    }
    boolean typed =
        columns.type != Columns.NONE && fields[columns.type].dataType() instanceof StringType;
    List<Integer> wanted = new ArrayList<>(Arrays.stream(columns.ids).boxed().toList());
    if (columns.weight != Columns.NONE) {
      wanted.add(columns.weight);
    }
    if (typed) {
      wanted.add(columns.type);
    }
    boolean whole = account.idType.isWhole();
    Scan scan =
        Scan.<Iterator<Row>>of(
            select(table, wanted).javaRDD().mapPartitions(rows -> List.of(rows).iterator()),
            (rows, sink) -> new RowCursor(rows, columns, doubts, whole, typed, sink, source),
            options.directed,
            "row");
    return account.settle(
        scan,
        ledger -> {
          Doubt.settle(doubts, source, account, ledger);
          columns.describe(account, ledger, options);
        });
  }

  /**
   * Looks at the first rows, if the ids were taken by position and other columns could hold them.
   */
  private static List<Doubt> doubts(Dataset<Row> table, Columns columns, Shape shape) {
    StructField[] fields = table.schema().fields();
    List<Integer> plain =
        IntStream.range(0, fields.length)
            .filter(
                i ->
                    fields[i].dataType() instanceof NumericType
                        || fields[i].dataType() instanceof BooleanType
                        || fields[i].dataType() instanceof StringType)
            .boxed()
            .toList();
    if (shape != Shape.EDGES
        || !columns.byPositionAlone
        || plain.stream().noneMatch(i -> i > columns.ids[1] && i != columns.weight)) {
      return List.of();
    }
    List<Sample.Row> rows = new ArrayList<>();
    for (Row row : select(table, plain).takeAsList(Sample.MOST_ROWS)) {
      String[] cells = new String[fields.length];
      Arrays.fill(cells, "");
      for (int i = 0; i < plain.size(); i++) {
        cells[plain.get(i)] = row.isNullAt(i) ? "" : IdType.text(row.get(i));
      }
      rows.add(new Sample.Row(rows.size() + 1, List.of(cells), cells.length));
    }
    return EdgeListDoubts.ofTable(rows, rows.size() < Sample.MOST_ROWS, columns);
  }

  /** Selects by position, since a name may be repeated or hold dots and backticks. */
  static Dataset<Row> select(Dataset<Row> table, List<Integer> positions) {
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
        throw new Fault(
            "the ids in column "
                + Words.quote(columns.label(columns.ids[0]))
                + " are "
                + common.dataType().simpleString()
                + ", but those in "
                + Words.quote(columns.label(column))
                + " are "
                + own.dataType().simpleString()
                + ". Cast them to one type, or choose others with --source-column and --target-column.");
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
      throw new Fault("column " + Words.quote(field.name()) + " is no use. " + e.getMessage());
    }
  }

  private static void checkWeightType(StructField[] fields, Columns columns) {
    DataType type =
        columns.weight == Columns.NONE ? DataTypes.DoubleType : fields[columns.weight].dataType();
    if (!(type instanceof NumericType || type instanceof StringType)) {
      throw new Fault(
          "the weights in column "
              + Words.quote(columns.label(columns.weight))
              + " are "
              + type.simpleString()
              + ". Cast them to a number, or pass --unweighted.");
    }
  }

  /** Reads rows of ids, then the weight and the Type where there are such. */
  private static final class RowCursor implements Cursor {
    private final Iterator<Row> rows;
    private final Columns columns;
    private final boolean whole;
    private final boolean typed;
    private final Sink sink;
    private final Tally tally;
    private final Doubt.Watch watch;

    RowCursor(
        Iterator<Row> rows,
        Columns columns,
        List<Doubt> doubts,
        boolean whole,
        boolean typed,
        Sink sink,
        String name) {
      this.rows = rows;
      this.columns = columns;
      this.whole = whole;
      this.typed = typed;
      this.sink = sink;
      this.tally = sink.begin(name, true);
      this.watch = new Doubt.Watch(doubts, tally);
    }

    @Override
    public boolean advance() {
      if (!rows.hasNext()) {
        return false;
      }
      Row row = rows.next();
      tally.line++;
      tally.note(Mark.ROW);
      try {
        if (columns.ids.length == 3) {
          sink.trigram(node(row, 0), node(row, 1), node(row, 2), weight(row));
        } else {
          sink.edge(node(row, 0), node(row, 1), weight(row), direction(row));
        }
        if (watch.end() >= 0) {
          watch.see(IdType.text(row.get(watch.end())));
        }
      } catch (Fault fault) {
        String file = InputFileBlockHolder.getInputFilePath().toString();
        throw new Fault(
            fault.reason
                + " The row holds "
                + Words.quote(row.mkString(", "))
                + (file.isEmpty() ? "." : ", and is in " + file + "."));
      }
      return true;
    }

    private int node(Row row, int id) {
      Object value = row.get(id);
      if (value == null) {
        throw new Fault("the " + columns.role(id) + " is null. Fill it in, or filter the row out.");
      }
      return whole ? sink.node(((Number) value).longValue()) : sink.node(IdType.text(value));
    }

    private double weight(Row row) {
      if (columns.weight == Columns.NONE) {
        return 1;
      }
      Object value = row.get(columns.ids.length);
      if (value == null) {
        throw Weights.missing();
      }
      tally.note(Mark.WEIGHTED);
      return value instanceof Number number
          ? Weights.check(number.doubleValue())
          : Weights.parse(value.toString().strip(), false, tally);
    }

    private Direction direction(Row row) {
      return typed
          ? Direction.ofType(String.valueOf(row.get(row.length() - 1)).strip())
          : Direction.UNSTATED;
    }
  }
}
