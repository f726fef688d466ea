package io.hitwalk.internal.layout;

import io.hitwalk.Layout;
import io.hitwalk.errors.InvalidInputException;
import io.hitwalk.internal.graph.GraphStatistics;
import io.hitwalk.internal.hitting.Footprint;
import io.hitwalk.internal.hitting.solvers.ColumnBytes;
import io.hitwalk.internal.linalg.domain.Substructuring;
import io.hitwalk.internal.read.scan.Input;
import io.hitwalk.internal.shard.Hashes;
import java.util.Arrays;
import java.util.Locale;
import java.util.stream.IntStream;

/**
 * The memory model: chooses the layout, the blocks and the batches, and refuses what cannot fit.
 */
public record MemoryModel(Cluster cluster) {
  /** Bytes for each arc: its block, and its row of the step matrix with its routing. */
  private static final long BLOCK = 4;

  private static final long WEIGHT = 8;
  private static final long COST = 8;
  private static final long STEPS = 28;

  /** Bytes for each node, beside its arcs. */
  private static final long NODE = 40;

  /**
   * Bytes for each arc while the network form is set up, and for each node and target in a solve.
   */
  private static final long NETWORK = 24;

  private static final long NETWORK_COLUMN = 72;

  /** Bytes for each node and target of a batch's times, as solved and as kept. */
  static final long RESULT_ROW = 24;

  static final long RESULT_ROW_WITH_MOMENTS = 40;

  /**
   * Bytes for each ghost, which is a node as one other block knows it: its id, owner and place in
   * the exchanges; and for each target its value in a message, in the inbox and in a product's
   * copy.
   */
  private static final long GHOST = 32;

  private static final long GHOST_COLUMN = 24;

  /** Bytes for each row of the interface and target, in the one task that solves there. */
  private static final long INTERFACE_COLUMN = 40;

  /** About the most rows that one cut arc brings to the interface. */
  private static final long ROWS_PER_CUT_ARC = 8;

  /** Vectors that take no more than this in one task have arrays that a message can hold. */
  private static final long MAX_TASK_BYTES = 1L << 35;

  /** Spark counts a round's vectors as they were, as they are at its exchange, and at its end. */
  private static final long COPIES = 3;

  /**
   * Unless told otherwise, blocks have at most so many arcs, which leaves messages room for a
   * batch.
   */
  private static final long MAX_BLOCK_ARCS = 1 << 24;

  /** A block with fewer arcs costs more as a task than its work does. */
  private static final long MIN_BLOCK_ARCS = 100_000;

  /**
   * Spark keeps so much of a heap for itself, and the garbage collector leaves this share of the
   * rest.
   */
  private static final long RESERVED_BYTES = 200L << 20;

  private static final double USABLE_SHARE = 0.75;

  /** By default Spark stores blocks in 0.6 of the heap, which is this share of what is usable. */
  private static final double STORAGE_SHARE = 0.8;

  /** Entries in a vector whose bytes, as one message, must fit an array. */
  private static final long MAX_MESSAGE_ENTRIES = (Integer.MAX_VALUE - 8) / Double.BYTES;

  /**
   * The size of a graph, or a bound on it.
   *
   * @param inputBytes the rows that it is built from, which the builder holds too
   */
  public record Size(
      long nodes, long arcs, boolean directed, boolean weighted, boolean costs, long inputBytes) {
    /** Fewer ids than this take too little room to be worth a job that counts them. */
    private static final long FEW_IDS = 2_000_000;

    /** One id in so many is counted, and some are added to cover the sample's error. */
    private static final int SAMPLING = 1024;

    private static final int SAMPLE_MARGIN = 100;

    /** Before the graph is built, every row may be a new edge. */
    public static Size of(Input input) {
      long bytes = Arrays.stream(input.chunkBytes()).flatMapToLong(Arrays::stream).sum();
      long arcs = input.edgeRows() * (input.directed() ? 1 : 2);
      return new Size(
          nodes(input), arcs, input.directed(), input.weighted(), input.hasCosts(), bytes);
    }

    /** Estimates the distinct ids from a sample by hash, since chunks share ids. */
    private static long nodes(Input input) {
      if (input.idCountBound() < FEW_IDS) {
        return input.idCountBound();
      }
      long sampled =
          input
              .chunks()
              .flatMap(
                  chunk ->
                      IntStream.range(0, chunk.ids.size())
                          .mapToLong(id -> Hashes.combine(0, chunk.ids.get(id).hashCode()))
                          .filter(hash -> hash % SAMPLING == 0)
                          .boxed()
                          .iterator())
              .distinct(1)
              .count();
      return Math.min(input.idCountBound(), SAMPLING * (sampled + SAMPLE_MARGIN));
    }

    long blockBytes() {
      return NODE * nodes + arcs * (BLOCK * (directed ? 2 : 1) + attributeBytes());
    }

    long stepBytes() {
      return arcs * (STEPS + attributeBytes());
    }

    /** A block holds each arc's weight and cost, and a solve one more number for each of them. */
    private long attributeBytes() {
      return (weighted ? WEIGHT : 0) + (costs ? COST : 0);
    }
  }

  /**
   * A layout, why it was taken, and the heap that it needs in one JVM for one target a task.
   *
   * @param tight true if a whole copy was taken that leaves a target only the least room
   */
  public record Plan(
      boolean replicated, int partitions, String reason, long heapBytes, boolean tight) {
    public String layout() {
      return replicated ? "replicated" : "partitioned";
    }
  }

  private static long usable(long heap) {
    return (long) (USABLE_SHARE * (heap - RESERVED_BYTES));
  }

  public static String bytes(long bytes) {
    return bytes >= 1e9
        ? String.format(Locale.ROOT, "%.1f GB", bytes / 1e9)
        : String.format(Locale.ROOT, "%.0f MB", Math.max(1, bytes / 1e6));
  }

  /**
   * Chooses with ample room, and refuses the user's own choice only if it lacks the least.
   *
   * @param partitions as the user gave them, or 0
   * @param asVersion1 true to choose with the least room, as release 1.0 did
   */
  public Plan plan(
      Size size, Layout layout, int partitions, ColumnBytes column, boolean asVersion1) {
    long total =
        size.blockBytes()
            + size.stepBytes()
            + COPIES * (asVersion1 || partitions > 0 ? column.least() : column.ample()) * size.arcs;
    boolean tooFew =
        partitions > 0
            && (total / partitions > taskHeap()
                || size.arcs / partitions > MAX_MESSAGE_ENTRIES / 2);
    long ample = wholeCopyBytes(size, column, column.ample());
    long needed =
        asVersion1 || layout == Layout.REPLICATED || tooFew
            ? wholeCopyBytes(size, column, column.least())
            : ample;
    long room = usable(Math.min(cluster.driverHeap(), cluster.executorHeap()));
    boolean indexable = size.arcs < Integer.MAX_VALUE / 2;
    String figures =
        "about %s of the %s that each JVM has for it".formatted(bytes(needed), bytes(room));
    String obstacle =
        indexable ? "a whole copy needs " + figures : "it has too many arcs for one block's arrays";
    if (layout == Layout.REPLICATED && !(indexable && needed <= room)) {
      throw new InvalidInputException(
          "The graph does not fit --layout replicated: %s. Use --layout partitioned, or %s."
              .formatted(obstacle, cluster.moreHeap()));
    }
    if (layout != Layout.PARTITIONED && indexable && needed <= room) {
      return new Plan(
          true,
          1,
          layout == Layout.AUTO ? "a whole copy needs " + figures : "as asked",
          needed,
          ample > room);
    }

    long share = taskHeap();
    long fewest = Math.max(ceil(total, Math.max(1, share)), ceil(size.arcs, MAX_BLOCK_ARCS));
    long busy = Math.max(2, Math.min(cluster.slots(), size.arcs / MIN_BLOCK_ARCS));
    long chosen =
        partitions > 0
            ? partitions
            : fewest <= busy ? busy : ceil(fewest, cluster.slots()) * cluster.slots();
    if (tooFew) {
      throw new InvalidInputException(
          "With --partitions %d a block needs about %s, and a task has %s and at most 2^27 arcs. Use --partitions %d or more, or %s."
              .formatted(chosen, bytes(total / chosen), bytes(share), fewest, cluster.moreHeap()));
    }
    return new Plan(
        false,
        Math.toIntExact(chosen),
        layout == Layout.AUTO ? obstacle : "as asked",
        partitionedBytes(size, chosen, column) / executors(),
        false);
  }

  private static long wholeCopyBytes(Size size, ColumnBytes column, long perArc) {
    long solving =
        column.overStates()
            ? size.stepBytes() + perArc * size.arcs
            : NETWORK * size.arcs + 2 * NETWORK_COLUMN * size.nodes;
    return size.blockBytes() + Math.max(solving, size.inputBytes + size.blockBytes());
  }

  /** What all executors store for one target, if the blocks cut as many arcs as chance would. */
  private long partitionedBytes(Size size, long blocks, ColumnBytes column) {
    long ghosts =
        (long) (size.nodes * (blocks - 1) * -Math.expm1(-1.0 * size.arcs / size.nodes / blocks));
    long solver = column.overStates() ? size.stepBytes() : NETWORK * size.arcs + NODE * size.nodes;
    long vectors = column.overStates() ? column.ample() * size.arcs : NETWORK_COLUMN * size.nodes;
    return copies() * (size.blockBytes() + solver + GHOST * ghosts) + COPIES * vectors;
  }

  /** True if a plan's vectors will not all stay in memory. */
  public boolean spills(Plan plan) {
    return !plan.replicated && plan.heapBytes > usable(cluster.executorHeap());
  }

  static long ceil(long a, long b) {
    return (a + b - 1) / b;
  }

  /**
   * How many columns one executor can hold at once in the replicated layout; at least 1.
   *
   * @param tight as in {@link Plan}; a single column may then use the garbage collector's share
   */
  long replicatedColumns(long residentBytes, long bytesPerColumn, boolean tight) {
    long room = usable(cluster.executorHeap());
    if (residentBytes + bytesPerColumn > (tight ? room / USABLE_SHARE : room)) {
      throw new InvalidInputException(
          "One target needs about %s in the replicated layout, and a JVM has %s for it. Use --layout partitioned, or %s."
              .formatted(bytes(residentBytes + bytesPerColumn), bytes(room), cluster.moreHeap()));
    }
    return Math.max(1, (room - residentBytes) / Math.max(1, bytesPerColumn));
  }

  /**
   * What a batch of the partitioned layout has room for.
   *
   * @param spareBytes as in {@link SolveRequest}
   */
  record Room(long columns, long spareBytes) {}

  Room partitionedRoom(GraphStatistics graph, int blocks, Footprint solver) {
    long perNode = solver.perNode() + RESULT_ROW;
    long vectors = solver.perState() * graph.states() + perNode * graph.nodes();
    long blockVectors =
        solver.perState() * graph.maxBlockStates() + perNode * graph.maxBlockNodes();
    // Only a running task holds what an exchange has brought.
    long blockGhosts = GHOST_COLUMN * solver.ghosts() / blocks;
    long resident = graph.bytes() + solver.shared();
    double evenBlocks = (double) graph.states() / Math.max(1, graph.maxBlockStates());
    long columns =
        partitionedColumns(
            resident,
            vectors,
            blockVectors + blockGhosts / COPIES,
            solver.columnsPerTarget() * graph.maxBlockStates());
    long interfaceRows =
        Math.min(
            Math.min(
                solver.perState() > 0 ? graph.states() : graph.nodes(),
                ROWS_PER_CUT_ARC * graph.cutArcs()),
            Substructuring.largestInterface(graph.states(), blocks));
    long oneTask = Math.min(taskHeap(), MAX_TASK_BYTES);
    return new Room(
        Math.max(1, Math.min(columns, oneTask / (INTERFACE_COLUMN * interfaceRows + 1))),
        (long) Math.min(storage(resident), oneTask * evenBlocks) / COPIES);
  }

  /** How many columns a batch of the partitioned layout can have. */
  long partitionedColumns(
      long residentBytes, long bytesPerColumn, long blockBytesPerColumn, long blockArcs) {
    long share = taskHeap();
    if (blockArcs > MAX_MESSAGE_ENTRIES || blockBytesPerColumn > share) {
      throw new InvalidInputException(
          "The largest block has %d arcs and needs %s for one target, and a task has %s. Use more --partitions, or %s. One node's arcs always stay in one block."
              .formatted(blockArcs, bytes(blockBytesPerColumn), bytes(share), cluster.moreHeap()));
    }
    long columns =
        Math.min(
            storage(residentBytes) / (COPIES * bytesPerColumn + 1),
            share / (COPIES * blockBytesPerColumn + 1));
    return Math.max(1, Math.min(columns, MAX_MESSAGE_ENTRIES / Math.max(1, blockArcs)));
  }

  /** What all executors can store beside some sealed bytes. */
  private long storage(long residentBytes) {
    return (long) (STORAGE_SHARE * usable(cluster.executorHeap()) * executors())
        - copies() * residentBytes;
  }

  private long taskHeap() {
    return usable(cluster.executorHeap()) / cluster.executorSlots();
  }

  private long executors() {
    return Math.max(1, cluster.slots() / cluster.executorSlots());
  }

  /** On a cluster, what is sealed has a second copy. */
  private long copies() {
    return cluster.local() ? 1 : 2;
  }
}
