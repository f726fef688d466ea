package io.hitwalk;

import io.hitwalk.internal.job.Checks;
import io.hitwalk.internal.job.Command;
import io.hitwalk.internal.job.GraphSpec;
import io.hitwalk.internal.job.Output;
import io.hitwalk.internal.job.Pipeline;
import io.hitwalk.internal.job.QuerySpec;

/**
 * A graph's options. Each has the meaning of the flag of the same name.
 *
 * <p>A question asked here reads the graph for itself, and closing its result frees everything. To
 * ask several, {@link #prepare} the graph first.
 */
public final class GraphBuilder extends GraphQueries {
  private final Hitwalk hitwalk;
  private final GraphSpec spec;

  GraphBuilder(Hitwalk hitwalk, GraphSpec spec) {
    this.hitwalk = hitwalk;
    this.spec = spec;
  }

  /** Whether edges have a direction. By default, what the file declares, and else not. */
  public GraphBuilder directed(boolean directed) {
    spec.read.directed = directed;
    return this;
  }

  /** The file's format, in place of detection. */
  public GraphBuilder format(String format) {
    spec.read.format = format;
    return this;
  }

  /** The column of sources: a name, or a position from 1. */
  public GraphBuilder sourceColumn(String column) {
    spec.read.sourceColumn = column;
    return this;
  }

  /** The column of targets: a name, or a position from 1. */
  public GraphBuilder targetColumn(String column) {
    spec.read.targetColumn = column;
    return this;
  }

  /** The column of weights: a name, or a position from 1. */
  public GraphBuilder weightColumn(String column) {
    spec.read.weightColumn = column;
    return this;
  }

  /** Whether to ignore the weights that the input declares. */
  public GraphBuilder unweighted(boolean unweighted) {
    spec.read.unweighted = unweighted;
    return this;
  }

  /** Whether a text file has a header, in place of detection. */
  public GraphBuilder header(boolean header) {
    spec.read.header = header;
    return this;
  }

  /** What separates a text file's fields, in place of detection. */
  public GraphBuilder delimiter(String delimiter) {
    spec.read.delimiter = delimiter;
    return this;
  }

  /** A text file's encoding, in place of detection. */
  public GraphBuilder encoding(String encoding) {
    spec.read.encoding = encoding;
    return this;
  }

  /** The attribute that names the nodes of GML, GraphML or Pajek, in place of their ids. */
  public GraphBuilder idAttribute(String name) {
    spec.read.idAttribute = name;
    return this;
  }

  /** Whether quotation marks in text files are part of the text. */
  public GraphBuilder noQuotes(boolean noQuotes) {
    spec.read.noQuotes = noQuotes;
    return this;
  }

  /** What becomes of loops. By default they are kept. */
  public GraphBuilder selfLoops(SelfLoops selfLoops) {
    spec.selfLoops = Checks.word(selfLoops);
    return this;
  }

  /** Whether to keep only the largest component, strongly connected if the graph is directed. */
  public GraphBuilder largestComponent(boolean largestComponent) {
    spec.largestComponent = largestComponent;
    return this;
  }

  /** The walk. By default it is non-backtracking; observed paths are their own walk. */
  public GraphBuilder walk(Walk walk) {
    spec.walk = walk.spec;
    return this;
  }

  /** Whether the last field of each observed path says how often it was seen. */
  public GraphBuilder pathCounts(boolean pathCounts) {
    spec.read.pathCounts = pathCounts;
    return this;
  }

  /** Observations added to every state of an observed walk, spread by arc weights. By default 0. */
  public GraphBuilder smoothing(double observations) {
    spec.smoothing = observations;
    return this;
  }

  /** What becomes of dead ends. By default the walk turns round there. */
  public GraphBuilder deadEnds(DeadEnds deadEnds) {
    spec.deadEnds = Checks.word(deadEnds);
    return this;
  }

  /** How a walk leaves its source. By default, in equilibrium. */
  public GraphBuilder firstStep(FirstStep firstStep) {
    spec.firstStep = Checks.word(firstStep);
    return this;
  }

  /** Where the graph lives. By default that is chosen from its size. */
  public GraphBuilder layout(Layout layout) {
    spec.layout = Checks.word(layout);
    return this;
  }

  /**
   * The number of blocks, if the layout is partitioned. By default that is chosen from the size.
   */
  public GraphBuilder partitions(int partitions) {
    spec.partitions = partitions;
    return this;
  }

  /** Reads and builds the graph, for any number of questions. Close it when they are done. */
  public PreparedGraph prepare() {
    GraphSpec checked = spec.checked();
    Pipeline pipeline = new Pipeline(hitwalk.spark.get(), checked, hitwalk.listeners);
    pipeline.prepare();
    return new PreparedGraph(checked, pipeline);
  }

  @Override
  Output run(Command command, QuerySpec query) {
    GraphSpec checked = spec.checked();
    command.check(checked, query);
    Pipeline pipeline = new Pipeline(hitwalk.spark.get(), checked, hitwalk.listeners);
    Output output = null;
    try {
      output = pipeline.run(command, query);
      output.alsoClose(pipeline::close);
      return output;
    } finally {
      if (output == null) {
        pipeline.close();
      }
    }
  }
}
