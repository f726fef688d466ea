package io.hitwalk.internal.stationary;

import io.hitwalk.internal.arithmetic.CompensatedSum;
import io.hitwalk.internal.graph.Block;
import io.hitwalk.internal.graph.Routing;
import io.hitwalk.internal.loop.Loop;
import io.hitwalk.internal.loop.VectorName;
import io.hitwalk.internal.loop.Workspace;
import io.hitwalk.internal.shard.Shards;
import io.hitwalk.internal.walk.Transitions;
import it.unimi.dsi.fastutil.doubles.DoubleArrayList;
import it.unimi.dsi.fastutil.longs.LongArrayList;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;

/**
 * Makes the lifting L, the pullback and the first steps out of π̂: each arc's share at its ends.
 */
final class Lifting {
  private enum Vector implements VectorName {
    LIFT,
    ARC_CLASS,
    ARC_MASS
  }

  private Lifting() {}

  static Shards<ArcEquilibrium> of(Loop<Transitions> loop, double firstStepError) {
    Routing.toSlots(loop, StationaryVector.CLASS);
    loop.finish((t, work) -> work.put(Vector.ARC_CLASS, byArc(t, work)));
    Routing.toSlots(loop, StationaryVector.MASS);
    loop.finish(
        (t, work) -> {
          work.put(Vector.ARC_MASS, byArc(t, work));
          double[] lift = work.uninitialised(Vector.LIFT);
          double[] classes = work.get(StationaryVector.CLASS);
          double[] mass = work.get(StationaryVector.MASS);
          for (int node = 0; node < t.block.nodes(); node++) {
            share(t.block.in.start, node, classes, mass, lift);
          }
        });
    Routing.toSlots(loop, Vector.LIFT);
    return loop.view((t, work) -> assemble(t, work, firstStepError));
  }

  private static double[] byArc(Transitions t, Workspace work) {
    return t.routing().byArc(work.inbox(), 1);
  }

  /** Gives each of a node's arcs its share of its class's mass there, and returns those masses. */
  private static Map<Double, CompensatedSum> share(
      int[] start, int node, double[] classes, double[] mass, double[] shares) {
    Map<Double, CompensatedSum> totals = new TreeMap<>();
    for (int arc = start[node]; arc < start[node + 1]; arc++) {
      if (mass[arc] > 0) {
        totals.computeIfAbsent(classes[arc], label -> new CompensatedSum()).add(mass[arc]);
      }
    }
    for (int arc = start[node]; arc < start[node + 1]; arc++) {
      shares[arc] =
          mass[arc] > 0 ? mass[arc] / Objects.requireNonNull(totals.get(classes[arc])).value() : 0;
    }
    return totals;
  }

  private static ArcEquilibrium assemble(Transitions t, Workspace work, double firstStepError) {
    Block block = t.block;
    double[] mass = work.get(Vector.ARC_MASS);
    double[] pullback = new double[mass.length];
    double[] firstStep = new double[mass.length];
    int[] start = new int[block.nodes() + 1];
    LongArrayList classes = new LongArrayList();
    DoubleArrayList probabilities = new DoubleArrayList();
    for (int node = 0; node < block.nodes(); node++) {
      Map<Double, CompensatedSum> totals =
          share(block.out.start, node, work.get(Vector.ARC_CLASS), mass, pullback);
      totals.forEach(
          (label, total) -> {
            classes.add(label.longValue());
            probabilities.add(total.value());
          });
      start[node + 1] = classes.size();
      double strength = block.out.strength(node);
      for (int arc = block.out.start[node]; arc < block.out.start[node + 1]; arc++) {
        firstStep[arc] = totals.size() == 1 ? pullback[arc] : block.out.weight(arc) / strength;
        pullback[arc] = mass[arc] > 0 ? pullback[arc] : firstStep[arc];
      }
    }
    return new ArcEquilibrium(
        new Equilibrium(
            start,
            classes.toLongArray(),
            probabilities.toDoubleArray(),
            firstStep,
            firstStepError,
            null),
        StationaryVector.classes(work.get(Vector.ARC_CLASS)),
        mass,
        byArc(t, work),
        pullback);
  }
}
