package io.hitwalk.internal.read.table;

import io.hitwalk.internal.read.Columns;
import io.hitwalk.internal.read.Messages;
import io.hitwalk.internal.read.ParseException;
import io.hitwalk.internal.read.file.DataFile;
import java.io.IOException;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.regex.Pattern;
import org.apache.commons.lang3.exception.ExceptionUtils;
import org.apache.hadoop.conf.Configuration;
import org.apache.parquet.hadoop.ParquetFileReader;
import org.apache.parquet.hadoop.util.HadoopInputFile;
import org.apache.parquet.schema.MessageType;
import org.apache.parquet.schema.Type;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.execution.datasources.parquet.ParquetToSparkSchemaConverter;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.MetadataBuilder;
import org.apache.spark.sql.types.StructField;
import org.apache.spark.sql.types.StructType;

/**
 * The schema of Parquet files that have a type which Spark refuses, such as the nanosecond
 * timestamps of pandas. Such a column keeps its place under another type, and is never read.
 */
final class ParquetSchemas {
  private static final Pattern UNSUPPORTED =
      Pattern.compile(
          "Illegal Parquet type|Parquet type not (yet )?supported|Unrecognized Parquet type|PARQUET_TYPE_|DECIMAL_PRECISION_EXCEEDS|UNSUPPORTED_TIME_TYPE");

  /** The key under which a column's metadata has the type that it really has. */
  private static final String REAL_TYPE = "hitwalk.parquetType";

  private ParquetSchemas() {}

  static boolean isUnsupportedType(Exception e) {
    return ExceptionUtils.getThrowableList(e).stream()
        .anyMatch(cause -> UNSUPPORTED.matcher(cause.toString()).find());
  }

  /** The columns of all the files, in the order in which they first come. */
  static StructType read(SparkSession spark, List<DataFile> files) {
    Configuration conf = spark.sessionState().newHadoopConf();
    ParquetToSparkSchemaConverter converter =
        new ParquetToSparkSchemaConverter(spark.sessionState().conf());
    Map<String, StructField> columns = new LinkedHashMap<>();
    for (DataFile file : files) {
      for (Type column :
          file.length == 0 ? List.<Type>of() : file.attempt(() -> columns(file, conf))) {
        columns.merge(
            column.getName(),
            convert(converter, column),
            (first, later) -> later.metadata().contains(REAL_TYPE) ? later : first);
      }
    }
    return new StructType(columns.values().toArray(StructField[]::new));
  }

  private static List<Type> columns(DataFile file, Configuration conf) throws IOException {
    try (ParquetFileReader reader =
        ParquetFileReader.open(HadoopInputFile.fromPath(file.path(), conf))) {
      return reader.getFileMetaData().getSchema().getFields();
    }
  }

  private static StructField convert(ParquetToSparkSchemaConverter converter, Type column) {
    try {
      StructField field = converter.convert(new MessageType("row", column)).fields()[0];
      // Spark 4 knows times of day, but refuses to read them.
      if (!field.dataType().typeName().startsWith("time(")) {
        return field;
      }
    } catch (Exception e) { // Scala throws checked exceptions without declaring them.
      if (!isUnsupportedType(e)) {
        throw e;
      }
    }
    String type = Objects.toString(column.getLogicalTypeAnnotation(), "nested");
    var metadata = new MetadataBuilder().putString(REAL_TYPE, type).build();
    return new StructField(column.getName(), DataTypes.BinaryType, true, metadata);
  }

  static void checkReadable(StructType schema, int... columns) {
    for (int column : columns) {
      StructField field = column == Columns.NONE ? null : schema.fields()[column];
      if (field != null && field.metadata().contains(REAL_TYPE)) {
        throw new ParseException(
            ("column %s has the Parquet type %s, which Spark cannot read. Choose another"
                    + " column, or write this one as text or as a number. For timestamps, pandas"
                    + " and PyArrow take coerce_timestamps='us'.")
                .formatted(Messages.quote(field.name()), field.metadata().getString(REAL_TYPE)));
      }
    }
  }
}
