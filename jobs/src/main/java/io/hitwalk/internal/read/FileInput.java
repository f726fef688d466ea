package io.hitwalk.internal.read;

import io.hitwalk.errors.InvalidInputException;
import java.util.ArrayList;
import java.util.List;
import org.apache.hadoop.conf.Configuration;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.broadcast.Broadcast;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.util.SerializableConfiguration;

/** Finds the files of a path and their format, and shares them out among tasks. */
final class FileInput {
  /** Well above {@link Sample#MOST_BYTES}, so that a file's header is in its first split. */
  private static final long SMALLEST_SPLIT = 4L << 20;

  private static final long LARGEST_SPLIT = 32L << 20;

  /** Opening a file takes about as long as reading this many bytes. */
  private static final long OPENING_COST = 256L << 10;

  /** What the first file that is not empty is like. */
  record Kind(DataFile file, Format format, String compression, String encoding) {
    static Kind of(List<DataFile> files, Configuration conf, ReadOptions options) {
      DataFile file = files.stream().filter(f -> f.length > 0).findFirst().orElse(files.get(0));
      return file.attempt(
          () -> {
            try (Content content = Content.open(file, conf, options.encoding)) {
              Format format = file.length == 0 ? Format.TEXT : content.format(options.format);
              return new Kind(file, format, content.compression, content.charset.name());
            }
          });
    }
  }

  private final JavaSparkContext context;
  private final Configuration conf;
  private final List<DataFile> files;
  private final Kind kind;
  private final Account account;
  private final ReadOptions options;

  private FileInput(SparkSession spark, String path, Shape shape, ReadOptions options) {
    this.context = JavaSparkContext.fromSparkContext(spark.sparkContext());
    this.conf = spark.sessionState().newHadoopConf();
    this.files = DataFile.list(conf, path);
    this.kind = Kind.of(files, conf, options);
    this.account = new Account(path, kind.format.label, shape, options);
    this.options = options;
    if (kind.file.length == 0) {
      throw Account.empty(path, shape);
    }
    account.facts.put("files", files.size());
    account.facts.put("bytes", files.stream().mapToLong(file -> file.length).sum());
  }

  static Input read(SparkSession spark, String path, Shape shape, ReadOptions options) {
    FileInput input = new FileInput(spark, path, shape, options);
    Format format = input.kind.format;
    checkShape(path, format, shape);
    if (format != Format.TEXT) {
      options.refuseTextOptions(format.phrase);
    }
    if (format.isColumnar()) {
      return Columnar.read(
          spark,
          path,
          input.files,
          format,
          table -> TableInput.read(table, input.account, path, options));
    }
    if (format != Format.TEXT) {
      options.refuseIdColumns(format.phrase);
      if (input.files.size() > 1) {
        throw new InvalidInputException(
            path + " holds several files, but " + format.phrase + " is a whole graph. Name one.");
      }
    }
    input.account.facts.put("compression", input.kind.compression);
    input.account.facts.put("encoding", input.kind.encoding);
    return format == Format.GML || format == Format.GRAPHML ? input.document() : input.text();
  }

  static void checkShape(String path, Format format, Shape shape) {
    boolean table = format.isColumnar() && shape != Shape.PATHS;
    if (shape != Shape.EDGES && format != Format.TEXT && !table) {
      throw new InvalidInputException(
          path + ": " + shape.flag + " cannot read " + format.phrase + ". Give delimited text.");
    }
  }

  private Input document() {
    DataFile file = kind.file;
    try {
      Document.checkSize(file.length);
    } catch (Fault fault) {
      throw fault.in(file.name);
    }
    Broadcast<SerializableConfiguration> shared = shareConfiguration();
    Format format = kind.format;
    ReadOptions shipped = options;
    Cursor.Opener<Integer> opener =
        (only, sink) -> Document.read(file, shared.value().value(), format, shipped, sink);
    Scan scan = Scan.of(context.parallelize(List.of(0), 1), opener, options.directed, "line");
    return account.settle(
        scan,
        ledger -> {
          if (ledger.has(Mark.IGNORED_ATTRIBUTES)) {
            account.notices.add(
                "Attributes of edges were ignored in "
                    + ledger.first(Mark.IGNORED_ATTRIBUTES)
                    + ". To use one as weights, pass --weight-column.");
          }
        });
  }

  private Input text() {
    TextFiles text = TextFiles.of(files, conf, kind.format, account.shape, options);
    List<ArrayList<Split>> tasks = plan(text);
    JavaRDD<Split> splits = context.parallelize(tasks, tasks.size()).flatMap(List::iterator);
    Broadcast<SerializableConfiguration> shared = shareConfiguration();
    Scan scan =
        Scan.of(
            splits,
            (split, sink) -> text.open(split, shared.value().value(), sink),
            options.directed,
            "line");
    return account.settle(scan, ledger -> text.describe(account, ledger));
  }

  /** A broadcast and not a closure, which every later task of the lineage would have to decode. */
  private Broadcast<SerializableConfiguration> shareConfiguration() {
    return context.broadcast(new SerializableConfiguration(conf));
  }

  /** Cuts large files and packs small ones, keeping their order. */
  private List<ArrayList<Split>> plan(TextFiles text) {
    long total = files.stream().mapToLong(file -> file.length + OPENING_COST).sum();
    long size =
        Math.max(SMALLEST_SPLIT, Math.min(LARGEST_SPLIT, total / context.defaultParallelism()));
    List<ArrayList<Split>> tasks = new ArrayList<>();
    long load = Long.MAX_VALUE / 2;
    for (DataFile file : files) {
      long count = (file.length + size - 1) / size;
      if (count < 2 || !file.attempt(() -> text.canSplit(file, conf))) {
        count = 1;
      }
      long step = file.length / count;
      for (long i = 0; i < count; i++) {
        Split split = new Split(file, i * step, i == count - 1 ? Split.REST : (i + 1) * step);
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
