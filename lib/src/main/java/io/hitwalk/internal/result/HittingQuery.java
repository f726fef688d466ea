package io.hitwalk.internal.result;

import io.hitwalk.internal.graph.Digest;
import io.hitwalk.internal.hitting.Goal;
import java.io.Serializable;
import org.jspecify.annotations.Nullable;

/** One query for hitting times, in terms of node numbers. */
public final class HittingQuery implements Serializable {

  public final Targets targets;
  public final Selection selection;
  public final Goal goal;

  /** The steps that a walk may take, or 0 for no limit. */
  public final long horizon;

  /** The keys of the nodes from which state times are kept, or null for all. */
  final Object @Nullable [] stateSources;

  /** True if access times are added up, which takes all nodes as targets. */
  public final boolean access;

  final long nodes;

  public HittingQuery(
      long nodes,
      Targets targets,
      Selection selection,
      Object @Nullable [] stateSources,
      boolean access,
      Goal goal,
      long horizon) {
    this.targets = targets;
    this.selection = selection;
    this.stateSources = stateSources;
    this.access = access;
    this.goal = goal;
    this.horizon = horizon;
    this.nodes = nodes;
  }

  /** True if the answer reads π̂ itself, whatever the first step. */
  public boolean needsStationary() {
    return access || targets.areSets();
  }

  /**
   * Adds what is asked to the description of a job. The tolerance and the cap on sweeps say only
   * how it is answered.
   */
  public void addTo(Digest digest) {
    targets.addTo(digest);
    selection.addTo(digest);
    digest.add("state times").add(goal.stateTimes).addKeys(stateSources);
    digest.add("access times").add(access);
    digest.add("moments").add(goal.moments);
    digest.add("horizon").add(horizon);
  }
}
