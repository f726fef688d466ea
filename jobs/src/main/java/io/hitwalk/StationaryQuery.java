package io.hitwalk;

import io.hitwalk.internal.command.StationaryCommand;

/** The stationary distribution over edge states, for each closed class. */
public final class StationaryQuery extends IterativeQuery<StationaryQuery, StationaryResult> {
  StationaryQuery(GraphQueries graph) {
    super(graph, new StationaryCommand(), StationaryResult::new);
  }
}
