package io.hitwalk;

import io.hitwalk.internal.job.Command;
import io.hitwalk.internal.job.GraphSpec;
import io.hitwalk.internal.job.Output;
import io.hitwalk.internal.job.Pipeline;
import io.hitwalk.internal.option.OptionValues;

/**
 * A graph that has been read and built, and is kept for many questions. They share its blocks, its
 * stationary distribution and its preconditioners. Threads may share it; their questions take
 * turns.
 */
public final class PreparedGraph extends GraphQueries implements AutoCloseable {
  private final GraphSpec spec;
  private final Pipeline pipeline;

  PreparedGraph(GraphSpec spec, Pipeline pipeline) {
    this.spec = spec;
    this.pipeline = pipeline;
  }

  @Override
  Output run(Command command, OptionValues query) {
    command.check(spec, query);
    return pipeline.run(command, query);
  }

  /** Frees the graph's caches and broadcasts, and closes every result that came from it. */
  @Override
  public void close() {
    pipeline.close();
  }
}
