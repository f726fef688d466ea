package io.hitwalk.internal.hitting;

import io.hitwalk.internal.convergence.Monitor;
import io.hitwalk.internal.convergence.Snapshots;
import io.hitwalk.internal.shard.Team;

/**
 * One batch to solve.
 *
 * @param team the threads that the work on one block may use
 * @param snapshots where the solve may find an earlier iterate, and leaves its own
 */
public record SolveRequest(
    Batch batch, Goal goal, Team team, Monitor monitor, Snapshots snapshots) {
  public SolveRequest with(Goal other) {
    return new SolveRequest(batch, other, team, monitor, snapshots);
  }
}
