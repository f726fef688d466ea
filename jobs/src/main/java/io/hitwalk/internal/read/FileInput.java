package io.hitwalk.internal.read;

import io.hitwalk.errors.InvalidInputException;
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
  private final FileKind kind;
  private final Account account;
  private final ReadOptions options;

  private FileInput(SparkSession spark, String path, Shape shape, ReadOptions options) {
    this.context = JavaSparkContext.fromSparkContext(spark.sparkContext());
    this.conf = spark.sessionState().newHadoopConf();
    List<String> notices = new ArrayList<>();
    this.files = DataFile.list(conf, path, notices::add);
    this.kind = FileKind.of(files, conf, shape, options);
    this.account = new Account(path, kind.format().label, shape, options);
    this.options = options;
    if (kind.file().length == 0) {
      throw Account.empty(path, shape);
    }
    account.notices.addAll(notices);
    account.facts.put("files", files.size());
    account.facts.put("bytes", files.stream().mapToLong(file -> file.length).sum());
  }

  static Input read(SparkSession spark, String path, Shape shape, ReadOptions options) {
    FileInput input = new FileInput(spark, path, shape, options);
    Format format = input.kind.format();
    input.kind.check(path, shape, options);
    if (format.isColumnar()) {
      return Columnar.read(
          spark,
          path,
          input.files,
          format,
          table -> TableInput.read(table, input.account, path, options));
    }
    if (!format.hasParts() && input.files.size() > 1) {
      throw new InvalidInputException(
          path + " holds several files, but " + format.phrase + " is a whole graph. Name one.");
    }
    input.describePacking();
    LineFormat lines = lineFormat(input.files, input.conf, format, shape, options);
    return lines == null ? input.readWhole() : input.readLines(lines);
  }

  /** The reader of a format that tasks can share, or null if one task must read the whole file. */
  static @Nullable LineFormat lineFormat(
      List<DataFile> files, Configuration conf, Format format, Shape shape, ReadOptions options) {
    DataFile file = files.get(0);
    return switch (format) {
      case TEXT, MATRIX_MARKET -> TextFiles.of(files, conf, format, shape, options);
      case ADJLIST, SIF -> new NeighbourLists(format, options);
      case DIMACS ->
          file.attempt(() -> new Dimacs(Sample.of(file, conf, options), file.name, options));
      default -> null;
    };
  }

  /** Starts to read a file that has no {@link #lineFormat}. */
  static Cursor openWhole(
      DataFile file, Configuration conf, Format format, ReadOptions options, Sink sink)
      throws IOException {
    sink.begin(file.name, false);
    Content.checkSize(file, conf, options, SizeLimit.WHOLE_FILE);
    if (format == Format.PAJEK) {
      Pajek.check(options);
      return new Pajek(Content.open(file, conf, options), file, options, sink);
    }
    try (Content content = Content.open(file, conf, options)) {
      return format == Format.MATRIX
          ? AdjacencyMatrix.read(content, file, conf, options, sink)
          : Document.read(content, format, options, sink);
    }
  }

  private void describePacking() {
    account.facts.put("compression", kind.compression());
    account.facts.put("encoding", kind.encoding());
    List<String> members = kind.members();
    if (!members.isEmpty()) {
      account.facts.put("member", members.get(0));
    }
    if (members.size() > 1) {
      account.notices.add(
          "Of the members of "
              + kind.file().name
              + ", "
              + Words.quote(members.get(0))
              + " was read, and not "
              + Words.list(members.subList(1, members.size()))
              + ".");
    }
  }

  private Input readWhole() {
    DataFile file = kind.file();
    Broadcast<SerializableConfiguration> shared = shareConfiguration();
    Format format = kind.format();
    ReadOptions shipped = options;
    Cursor.Opener<Integer> opener =
        (only, sink) -> openWhole(file, shared.value().value(), format, shipped, sink);
    Scan scan = Scan.of(context.parallelize(List.of(0), 1), opener, options.directed, "line");
    return account.settle(scan, ledger -> {});
  }

  private Input readLines(LineFormat format) {
    List<ArrayList<Split>> tasks = plan(format);
    JavaRDD<Split> splits = context.parallelize(tasks, tasks.size()).flatMap(List::iterator);
    Scan scan = scan(splits, format, new HashSet<>());
    HashSet<String> suspects = QuotedIds.suspects(scan);
    if (!suspects.isEmpty()) {
      scan.close();
      scan = scan(splits, format, suspects);
    }
    return account.settle(
        scan,
        ledger -> {
          format.describe(account, ledger);
          QuotedIds.settle(account, ledger, options);
        });
  }

  private Scan scan(JavaRDD<Split> splits, LineFormat format, HashSet<String> quotedIds) {
    Broadcast<SerializableConfiguration> shared = shareConfiguration();
    Cursor.Opener<Split> opener =
        (split, sink) -> {
          sink.begin(split.file.name, split.start > 0).quotedIds.seek(quotedIds);
          return format.open(split, shared.value().value(), sink);
        };
    return Scan.of(splits, opener, options.directed, "line");
  }

  /** A broadcast and not a closure, which every later task of the lineage would have to decode. */
  private Broadcast<SerializableConfiguration> shareConfiguration() {
    return context.broadcast(new SerializableConfiguration(conf));
  }

  private boolean canSplit(DataFile file, LineFormat format) throws IOException {
    try (Content content = Content.open(file, conf, options)) {
      return content.isSeekable()
          && format.canSplit(new Sample(content.lines(), !options.noQuotes));
    }
  }

  /** Cuts large files and packs small ones, keeping their order. */
  private List<ArrayList<Split>> plan(LineFormat format) {
    long total = files.stream().mapToLong(file -> file.length + OPENING_COST).sum();
    long size =
        Math.max(SMALLEST_SPLIT, Math.min(LARGEST_SPLIT, total / context.defaultParallelism()));
    List<ArrayList<Split>> tasks = new ArrayList<>();
    long load = Long.MAX_VALUE / 2;
    for (DataFile file : files) {
      long count = (file.length + size - 1) / size;
      if (count < 2 || !file.attempt(() -> canSplit(file, format))) {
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
