package io.hitwalk.internal.result;

import io.hitwalk.internal.graph.Digest;
import io.hitwalk.internal.graph.GraphStatistics;
import io.hitwalk.internal.hitting.Goal;
import java.io.Serializable;
import org.jspecify.annotations.Nullable;

/** One query for hitting times, in terms of node numbers. */
public final class HittingQuery implements Serializable {
  private static final long serialVersionUID = 1L;

  /** How the times are found. */
  public enum Method {
    JACOBI,
    BICGSTAB,
    NETWORK,
    HORIZON
  }

  public final Targets targets;
  public final Selection selection;
  public final Goal goal;
  public final Method method;

  /** The steps that {@link Method#HORIZON} allows. */
  public final long horizon;

  /** The keys of the nodes from which state times are kept, or null for all. */
  final Object @Nullable [] stateSources;

  private final boolean access;
  final long nodes;
  final long maxDegree;

  public HittingQuery(
      GraphStatistics census,
      Targets targets,
      Selection selection,
      Object @Nullable [] stateSources,
      boolean access,
      Goal goal,
      Method method,
      long horizon) {
    this.targets = targets;
    this.selection = selection;
    this.stateSources = stateSources;
    this.access = access;
    this.goal = goal;
    this.method = method;
    this.horizon = horizon;
    this.nodes = census.nodes();
    this.maxDegree = census.maxDegree();
  }

  /** True if access times are added up, which takes all nodes as targets. */
  public boolean wantsAccess() {
    return access;
  }

  /**
   * Adds what is asked to the description of a job. The method, the tolerance and the cap on sweeps
   * say only how it is answered.
   */
  public void addTo(Digest digest) {
    targets.addTo(digest);
    selection.addTo(digest);
    digest.add("state times").add(goal.stateTimes).addKeys(stateSources);
    digest.add("access times").add(access);
    digest.add("moments").add(goal.moments);
    digest.add("horizon").add(horizon);
  }

  /** True if the step matrix over edge states is needed. */
  public boolean usesStates() {
    return method != Method.NETWORK || goal.moments;
  }
}
