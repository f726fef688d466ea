package io.hitwalk.internal.read.input;

import io.hitwalk.errors.InvalidInputException;
import io.hitwalk.internal.read.Format;
import io.hitwalk.internal.read.Messages;
import io.hitwalk.internal.read.ReadOptions;
import io.hitwalk.internal.read.RowType;
import io.hitwalk.internal.read.document.GraphDocument;
import io.hitwalk.internal.read.document.Pajek;
import io.hitwalk.internal.read.file.DataFile;
import io.hitwalk.internal.read.file.FileContent;
import io.hitwalk.internal.read.file.FileSplit;
import io.hitwalk.internal.read.file.Sample;
import io.hitwalk.internal.read.file.SizeLimit;
import io.hitwalk.internal.read.matrix.AdjacencyMatrix;
import io.hitwalk.internal.read.rows.LineFormat;
import io.hitwalk.internal.read.rows.QuotedIds;
import io.hitwalk.internal.read.rows.ReadSummary;
import io.hitwalk.internal.read.rows.RowReader;
import io.hitwalk.internal.read.rows.RowSink;
import io.hitwalk.internal.read.scan.CachedScan;
import io.hitwalk.internal.read.scan.Input;
import io.hitwalk.internal.read.table.ColumnarFiles;
import io.hitwalk.internal.read.table.TableInput;
import io.hitwalk.internal.read.text.AdjacencyListFormat;
import io.hitwalk.internal.read.text.DelimitedFormat;
import io.hitwalk.internal.read.text.Dimacs;
import java.io.IOException;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import org.apache.hadoop.conf.Configuration;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.broadcast.Broadcast;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.util.SerializableConfiguration;
import org.jspecify.annotations.Nullable;

/** Finds the files of a path and their format, and shares them out among tasks. */
final class FileInput {
  /** Well above {@link Sample#MOST_BYTES}, so that a file's header is in its first split. */
  private static final long SMALLEST_SPLIT = 4L << 20;

  private static final long LARGEST_SPLIT = 32L << 20;

  /** Opening a file takes about as long as reading this many bytes. */
  private static final long OPENING_COST = 256L << 10;

  private final JavaSparkContext context;
  private final Configuration conf;
  private final List<DataFile> files;
  private final DetectedFormat kind;
  private final ReadSummary summary;
  private final ReadOptions options;

  private FileInput(SparkSession spark, String path, RowType rowType, ReadOptions options) {
    this.context = JavaSparkContext.fromSparkContext(spark.sparkContext());
    this.conf = spark.sessionState().newHadoopConf();
    List<String> notices = new ArrayList<>();
    this.files = DataFile.list(conf, path, notices::add);
    this.kind = DetectedFormat.of(files, conf, rowType, options);
    this.summary = new ReadSummary(path, kind.format().label, rowType, options);
    this.options = options;
    if (kind.file().length == 0) {
      throw ReadSummary.empty(path, rowType);
    }
    summary.notices.addAll(notices);
    summary.facts.put("files", files.size());
    summary.facts.put("bytes", files.stream().mapToLong(file -> file.length).sum());
  }

  static Input read(SparkSession spark, String path, RowType rowType, ReadOptions options) {
    FileInput input = new FileInput(spark, path, rowType, options);
    Format format = input.kind.format();
    input.kind.check(path, rowType, options);
    if (format.isColumnar()) {
      return ColumnarFiles.read(
          spark,
          path,
          input.files,
          format,
          table -> TableInput.read(table, input.summary, path, options));
    }
    if (!format.hasParts() && input.files.size() > 1) {
      throw new InvalidInputException(
          path + " holds several files, but " + format.phrase + " is a whole graph. Name one.");
    }
    input.describePacking();
    LineFormat lines = lineFormat(input.files, input.conf, format, rowType, options);
    return lines == null ? input.readWhole() : input.readLines(lines);
  }

  /** The reader of a format that tasks can share, or null if one task must read the whole file. */
  static @Nullable LineFormat lineFormat(
      List<DataFile> files,
      Configuration conf,
      Format format,
      RowType rowType,
      ReadOptions options) {
    DataFile file = files.get(0);
    LineFormat.Sampler sampler =
        (part, hadoop) -> DetectedFormat.samplePart(part, hadoop, format, rowType, options);
    return switch (format) {
      case TEXT, MATRIX_MARKET ->
          DelimitedFormat.of(files, conf, format, rowType, options, sampler);
      case ADJLIST, SIF -> new AdjacencyListFormat(format, options, sampler);
      case DIMACS ->
          file.attempt(() -> new Dimacs(Sample.of(file, conf, options), file.name, options));
      default -> null;
    };
  }

  /** Starts to read a file that has no {@link #lineFormat}. */
  static RowReader openWhole(
      DataFile file, Configuration conf, Format format, ReadOptions options, RowSink sink)
      throws IOException {
    sink.begin(file.name, false);
    FileContent.checkSize(file, conf, options, SizeLimit.WHOLE_FILE);
    if (format == Format.PAJEK) {
      Pajek.check(options);
      return new Pajek(FileContent.open(file, conf, options), file, options, sink);
    }
    try (FileContent content = FileContent.open(file, conf, options)) {
      return format == Format.MATRIX
          ? AdjacencyMatrix.read(content, file, conf, options, sink)
          : GraphDocument.read(content, format, options, sink);
    }
  }

  private void describePacking() {
    summary.facts.put("compression", kind.compression());
    summary.facts.put("encoding", kind.encoding());
    List<String> members = kind.members();
    if (!members.isEmpty()) {
      summary.facts.put("member", members.get(0));
    }
    if (members.size() > 1) {
      summary.notices.add(
          "Of the members of "
              + kind.file().name
              + ", "
              + Messages.quote(members.get(0))
              + " was read, and not "
              + Messages.list(members.subList(1, members.size()))
              + ".");
    }
  }

  private Input readWhole() {
    DataFile file = kind.file();
    Broadcast<SerializableConfiguration> shared = shareConfiguration();
    Format format = kind.format();
    ReadOptions shipped = options;
    RowReader.Opener<Integer> opener =
        (only, sink) -> openWhole(file, shared.value().value(), format, shipped, sink);
    CachedScan scan =
        CachedScan.of(context.parallelize(List.of(0), 1), opener, options.directed, "line");
    return Input.of(scan, summary, totals -> {});
  }

  private Input readLines(LineFormat format) {
    List<ArrayList<FileSplit>> tasks = plan(format);
    JavaRDD<FileSplit> splits = context.parallelize(tasks, tasks.size()).flatMap(List::iterator);
    CachedScan scan = scan(splits, format, new HashSet<>());
    HashSet<String> suspects = QuotedIds.suspects(scan.splits());
    if (!suspects.isEmpty()) {
      scan.close();
      scan = scan(splits, format, suspects);
    }
    return Input.of(
        scan,
        summary,
        totals -> {
          format.describe(summary, totals);
          QuotedIds.settle(summary, totals, options);
        });
  }

  private CachedScan scan(JavaRDD<FileSplit> splits, LineFormat format, HashSet<String> quotedIds) {
    Broadcast<SerializableConfiguration> shared = shareConfiguration();
    RowReader.Opener<FileSplit> opener =
        (split, sink) -> {
          sink.begin(split.file.name, split.start > 0).quotedIds.seek(quotedIds);
          return format.open(split, shared.value().value(), sink);
        };
    return CachedScan.of(splits, opener, options.directed, "line");
  }

  /** A broadcast and not a closure, which every later task of the lineage would have to decode. */
  private Broadcast<SerializableConfiguration> shareConfiguration() {
    return context.broadcast(new SerializableConfiguration(conf));
  }

  private boolean canSplit(DataFile file, LineFormat format) throws IOException {
    try (FileContent content = FileContent.open(file, conf, options)) {
      return content.isSeekable()
          && format.canSplit(new Sample(content.lines(), !options.noQuotes));
    }
  }

  /** Cuts large files and packs small ones, keeping their order. */
  private List<ArrayList<FileSplit>> plan(LineFormat format) {
    long total = files.stream().mapToLong(file -> file.length + OPENING_COST).sum();
    long size =
        Math.max(SMALLEST_SPLIT, Math.min(LARGEST_SPLIT, total / context.defaultParallelism()));
    List<ArrayList<FileSplit>> tasks = new ArrayList<>();
    long load = Long.MAX_VALUE / 2;
    for (DataFile file : files) {
      long count = (file.length + size - 1) / size;
      if (count < 2 || !file.attempt(() -> canSplit(file, format))) {
        count = 1;
      }
      long step = file.length / count;
      for (long i = 0; i < count; i++) {
        FileSplit split =
            new FileSplit(file, i * step, i == count - 1 ? FileSplit.REST : (i + 1) * step);
        if (load + split.length() > size) {
          tasks.add(new ArrayList<>());
          load = 0;
        }
        tasks.get(tasks.size() - 1).add(split);
        load += split.length() + OPENING_COST;
      }
    }
    return tasks;
  }
}
