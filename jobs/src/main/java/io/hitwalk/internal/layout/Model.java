package io.hitwalk.internal.layout;

import io.hitwalk.internal.graph.GraphStatistics;
import io.hitwalk.internal.result.HittingQuery;
import io.hitwalk.internal.shard.Shards;
import io.hitwalk.internal.stationary.EdgeChain;
import io.hitwalk.internal.stationary.Equilibrium;
import io.hitwalk.internal.stationary.MarkovChain;

/** A chain with its first steps: all that is needed to answer a question. */
public record Model(MarkovChain chain, Shards<Equilibrium> start) {
  EdgeChain edges() {
    return new EdgeChain(chain.dynamics(), start, chain.components());
  }

  GraphStatistics census() {
    return chain.graph().census();
  }

  /** The walk's α, where the chain {@link MarkovChain#isNetwork is a network}. */
  double alpha() {
    return chain.walk().simpleShare().orElseThrow();
  }

  /** The heap of the graph and of what a question reads beside it. */
  long residentBytes(HittingQuery question) {
    return census().bytes() + (question.usesStates() ? chain.dynamics().facts().bytes : 0);
  }

  /** The heap that one target takes for each state while it is solved. */
  long stateBytes(HittingQuery question) {
    return question.usesStates()
        ? MemoryModel.columnBytes(chain.components() == null, question.goal.moments)
        : question.goal.stateTimes ? 2 * Double.BYTES : 0;
  }
}
