package io.hitwalk.internal.store;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.apache.spark.sql.functions.hex;
import static org.apache.spark.sql.functions.regexp_replace;
import static org.apache.spark.sql.functions.to_json;
import static org.apache.spark.sql.functions.unix_date;
import static org.apache.spark.sql.functions.unix_micros;

import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.util.Arrays;
import java.util.Map;
import org.apache.hadoop.fs.FileStatus;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.DataFrameWriter;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Encoders;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.catalyst.util.DateTimeUtils;
import org.apache.spark.sql.types.ArrayType;
import org.apache.spark.sql.types.BinaryType;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.DateType;
import org.apache.spark.sql.types.MapType;
import org.apache.spark.sql.types.StructType;
import org.apache.spark.sql.types.TimestampType;

/**
 * Writes and reads tables as files of {@link CsvLines}. They are written as text, since Spark's CSV
 * writer cannot be told which fields to quote.
 */
final class CsvTables {
  /** Parts that end in plain {@code .csv} have apostrophes only at the start of a field. */
  private static final String SUFFIX = ".v2.csv";

  private static final Map<String, String> READ_OPTIONS =
      Map.of(
          "header", "true",
          "escape", "\"",
          "multiLine", "true",
          "lineSep", "\n",
          // By default the empty id, "", is null too. No field is a bare sign, which is escaped.
          "nullValue", "=",
          "ignoreLeadingWhiteSpace", "false",
          "ignoreTrailingWhiteSpace", "false");

  /** JSON's own default is milliseconds. */
  private static final Map<String, String> JSON_OPTIONS =
      Map.of(
          "timeZone", "UTC",
          "timestampFormat", "yyyy-MM-dd'T'HH:mm:ss.SSSSSSXXX",
          "timestampNTZFormat", "yyyy-MM-dd'T'HH:mm:ss.SSSSSS");

  private CsvTables() {}

  /** A writer of one part for each partition. {@link #finish} must follow it. */
  static DataFrameWriter<String> writer(Dataset<Row> rows) {
    String zone = rows.sparkSession().sessionState().conf().sessionLocalTimeZone();
    return rows.select(
            Arrays.stream(rows.schema().fields())
                .map(field -> plain(rows.col(field.name()), field.dataType()).as(field.name()))
                .toArray(Column[]::new))
        .mapPartitions(
            new CsvLines(rows.schema(), DateTimeUtils.getZoneId(zone)), Encoders.STRING())
        .write()
        .format("text")
        // A site's defaults must neither compress the parts nor cut them off from their headers.
        .option("compression", "none")
        .option("maxRecordsPerFile", 0);
  }

  /** Converts a column to the representation that {@link CsvLines} expects. */
  private static Column plain(Column value, DataType type) {
    if (type instanceof BinaryType) {
      return hex(value);
    } else if (type instanceof TimestampType) {
      return unix_micros(value);
    } else if (type instanceof DateType) {
      return unix_date(value);
    }
    boolean nested =
        type instanceof StructType || type instanceof ArrayType || type instanceof MapType;
    return nested ? to_json(value, JSON_OPTIONS) : value;
  }

  /** Names the written parts as CSV, and gives a part without rows its header. */
  static void finish(Location table, StructType schema) throws IOException {
    for (FileStatus file : table.list()) {
      Location part = table.child(file.getPath().getName());
      if (part.name().endsWith(".txt")) {
        if (file.getLen() == 0) {
          part.write(CsvLines.header(schema) + "\n");
        }
        part.moveTo(table.child(part.name().replaceFirst("\\.txt$", SUFFIX)));
      }
    }
  }

  /** The rows of the parts that match a glob, as text, without the apostrophes that were added. */
  static Dataset<Row> read(SparkSession spark, String glob, Location anyPart) throws IOException {
    Dataset<Row> rows = spark.read().options(READ_OPTIONS).schema(columns(anyPart)).csv(glob);
    boolean escapedWithin = anyPart.name().endsWith(SUFFIX);
    return rows.select(
        Arrays.stream(rows.columns())
            .map(name -> unescapeFormulas(rows.col(name), escapedWithin).as(name))
            .toArray(Column[]::new));
  }

  private static Column unescapeFormulas(Column field, boolean escapedWithin) {
    Column text = regexp_replace(field, "\\A'" + CsvLines.FORMULA, "");
    return escapedWithin
        ? regexp_replace(text, CsvLines.AFTER_SEPARATOR + "'" + CsvLines.INNER_FORMULA, "")
        : text;
  }

  private static StructType columns(Location part) throws IOException {
    try (BufferedReader lines = new BufferedReader(new InputStreamReader(part.open(), UTF_8))) {
      StructType columns = new StructType();
      for (String name : lines.lines().findFirst().orElse("").split(",", -1)) {
        columns = columns.add(name, DataTypes.StringType);
      }
      return columns;
    }
  }
}
