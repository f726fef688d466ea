package io.hitwalk.internal.stationary;

import java.io.Serializable;

/** π̂ on one block's out-arcs, for the tables that show it. */
public final class ArcEquilibrium implements Serializable {

  public final Equilibrium nodes;

  /** Each arc's closed class, or −1. */
  public final long[] classes;

  /** π̂, which adds up to 1 in each class. */
  public final double[] probability;

  /** λ: the arc's share of its class's probability of its target. */
  public final double[] lift;

  /** The arc's share of its class's probability of its source; in no class, the first step. */
  public final double[] pullback;

  ArcEquilibrium(
      Equilibrium nodes, long[] classes, double[] probability, double[] lift, double[] pullback) {
    this.nodes = nodes;
    this.classes = classes;
    this.probability = probability;
    this.lift = lift;
    this.pullback = pullback;
  }
}
