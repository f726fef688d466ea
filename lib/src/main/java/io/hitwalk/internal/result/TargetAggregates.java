package io.hitwalk.internal.result;

import io.hitwalk.internal.arithmetic.CompensatedSum;
import io.hitwalk.internal.convergence.Outcome;
import io.hitwalk.internal.graph.Block;
import io.hitwalk.internal.stationary.Equilibrium;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;

/** The few numbers about one target that must be gathered from all blocks. */
final class TargetAggregates implements Serializable {

  /** Times are added plainly over so many nodes, which stay in the cache, and then with care. */
  private static final int RUN = 64;

  /** The keys of the target's nodes. */
  final ArrayList<Object> keys = new ArrayList<>();

  /** If the target is one node, its closed classes and its probability in each. */
  long[] classes = {};

  double[] probabilities = {};

  private long finite;
  private double finiteSum;

  /** The sum of the return times of the target's nodes, and their mean by π. */
  private double plainReturn;

  private final WeightedMean weightedReturn = new WeightedMean();

  /** That mean again, by magnified masses, for a set whose mass may underflow. */
  private final WeightedMean magnifiedReturn = new WeightedMean();

  /** A running mean of times. A sum would underflow where both masses and costs are small. */
  private static final class WeightedMean implements Serializable {
    double value;
    double mass;

    void add(double time, double itsMass) {
      double total = mass + itsMass;
      value = part(value, mass, total) + part(time, itsMass, total);
      mass = total;
    }

    /** An infinite time counts with any positive mass. */
    private static double part(double time, double mass, double total) {
      return mass == 0 ? 0 : time == Double.POSITIVE_INFINITY ? time : time * (mass / total);
    }
  }

  /** Aggregates every column of one block, in one pass over its times. */
  static TargetAggregates[] of(Block block, Equilibrium start, double[] mean, long[][] members) {
    int width = members.length;
    TargetAggregates[] aggregates = new TargetAggregates[width];
    CompensatedSum[] sums = new CompensatedSum[width];
    int[][] own = new int[width][];
    BitSet holdsMember = new BitSet();
    for (int column = 0; column < width; column++) {
      aggregates[column] = new TargetAggregates();
      sums[column] = new CompensatedSum();
      own[column] = block.nodesOf(members[column]).toArray();
      for (int node : own[column]) {
        holdsMember.set(node / RUN * width + column);
        aggregates[column].addMember(block, start, node, mean[node * width + column]);
      }
    }
    for (int from = 0; from < block.nodes(); from += RUN) {
      addRun(mean, from, Math.min(block.nodes(), from + RUN), own, holdsMember, sums, aggregates);
    }

    for (int column = 0; column < width; column++) {
      aggregates[column].finiteSum = sums[column].value();
    }
    return aggregates;
  }

  /** The hot loop stands alone, so that the compiler has little to do for it. */
  private static void addRun(
      double[] mean,
      int from,
      int to,
      int[][] own,
      BitSet holdsMember,
      CompensatedSum[] sums,
      TargetAggregates[] aggregates) {
    int width = sums.length;
    double[] plain = plainSums(mean, width, from, to);
    for (int column = 0; column < width; column++) {
      if (plain[column] < Double.POSITIVE_INFINITY
          && !holdsMember.get(from / RUN * width + column)) {
        sums[column].add(plain[column]);
        aggregates[column].finite += to - from;
      } else {
        aggregates[column].finite +=
            addFinite(mean, width, column, from, to, own[column], sums[column]);
      }
    }
  }

  private void addMember(Block block, Equilibrium start, int node, double returnTime) {
    keys.add(block.id(node));
    classes = Arrays.copyOfRange(start.classes, start.start[node], start.start[node + 1]);
    probabilities =
        Arrays.copyOfRange(start.probabilities, start.start[node], start.start[node + 1]);
    plainReturn += returnTime;
    weightedReturn.add(returnTime, Arrays.stream(probabilities).sum());
    magnifiedReturn.add(returnTime, start.magnifiedProbability(node));
  }

  private static double[] plainSums(double[] mean, int width, int from, int to) {
    double[] sums = new double[width];
    int column = 0;
    // Four sums at a time stay in processor registers, and hide each other's latency.
    for (; column + 4 <= width; column += 4) {
      double first = 0;
      double second = 0;
      double third = 0;
      double fourth = 0;
      for (int at = from * width + column; at < to * width; at += width) {
        first += mean[at];
        second += mean[at + 1];
        third += mean[at + 2];
        fourth += mean[at + 3];
      }
      sums[column] = first;
      sums[column + 1] = second;
      sums[column + 2] = third;
      sums[column + 3] = fourth;
    }
    for (; column < width; column++) {
      for (int node = from; node < to; node++) {
        sums[column] += mean[node * width + column];
      }
    }
    return sums;
  }

  /** Adds up one column's finite times and counts them. A member's own time is 0. */
  private static int addFinite(
      double[] mean, int width, int column, int from, int to, int[] members, CompensatedSum sum) {
    int count = 0;
    int found = Arrays.binarySearch(members, from);
    for (int node = from, next = found < 0 ? -found - 1 : found; node < to; node++) {
      if (next < members.length && members[next] == node) {
        next++;
        count++;
      } else if (mean[node * width + column] < Double.POSITIVE_INFINITY) {
        sum.add(mean[node * width + column]);
        count++;
      }
    }
    return count;
  }

  void add(TargetAggregates other) {
    keys.addAll(other.keys);
    if (!other.keys.isEmpty()) {
      classes = other.classes;
      probabilities = other.probabilities;
    }
    finite += other.finite;
    finiteSum += other.finiteSum;
    plainReturn += other.plainReturn;
    weightedReturn.add(other.weightedReturn.value, other.weightedReturn.mass);
    magnifiedReturn.add(other.magnifiedReturn.value, other.magnifiedReturn.mass);
  }

  /** A set's return starts from π within it, or evenly if π is 0 on all of it. */
  private double returnTime() {
    if (keys.size() == 1 || (weightedReturn.mass == 0 && magnifiedReturn.mass == 0)) {
      return plainReturn / keys.size();
    }
    return weightedReturn.mass < Equilibrium.LEAST ? magnifiedReturn.value : weightedReturn.value;
  }

  TargetSummary row(long nodes, Outcome outcome) {
    return new TargetSummary(
        returnTime(),
        finite == nodes ? finiteSum / nodes : Double.POSITIVE_INFINITY,
        finite,
        finiteSum / finite,
        outcome,
        /* stationaryTime= */ null);
  }
}
