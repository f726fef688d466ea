package io.hitwalk.internal.result;

import io.hitwalk.internal.convergence.Outcome;
import io.hitwalk.internal.shard.Pair;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;

/** How some targets went, in a size that does not grow with their number. */
public final class SolveTotals implements Serializable {
  private static final long serialVersionUID = 1L;
  private static final int NAMED_FAILURES = 8;

  private long targets;
  private long finitePairs;
  private long mostSweeps;
  private long allSweeps;
  private double worstBound;
  private long failures;
  private final ArrayList<Pair<String, Outcome>> firstFailures = new ArrayList<>();

  public static SolveTotals of(List<BatchResult> harvests) {
    SolveTotals tally = new SolveTotals();
    for (BatchResult harvest : harvests) {
      for (int column = 0; column < harvest.targets.length; column++) {
        Outcome outcome = harvest.targets[column].outcome;
        tally.targets++;
        tally.finitePairs += harvest.targets[column].finiteSources;
        tally.mostSweeps = Math.max(tally.mostSweeps, outcome.sweeps);
        tally.allSweeps += outcome.sweeps;
        tally.worstBound = Math.max(tally.worstBound, outcome.bound);
        if (!outcome.converged() && tally.failures++ < NAMED_FAILURES) {
          tally.firstFailures.add(new Pair<>(harvest.labels[column].toString(), outcome));
        }
      }
    }
    return tally;
  }

  public static SolveTotals sum(List<SolveTotals> tallies) {
    SolveTotals sum = new SolveTotals();
    for (SolveTotals tally : tallies) {
      sum.targets += tally.targets;
      sum.finitePairs += tally.finitePairs;
      sum.mostSweeps = Math.max(sum.mostSweeps, tally.mostSweeps);
      sum.allSweeps += tally.allSweeps;
      sum.worstBound = Math.max(sum.worstBound, tally.worstBound);
      sum.failures += tally.failures;
      tally.firstFailures.stream()
          .limit(NAMED_FAILURES - sum.firstFailures.size())
          .forEach(sum.firstFailures::add);
    }
    return sum;
  }

  public long targets() {
    return targets;
  }

  /** Pairs of a node and a target with a finite time. */
  public long finitePairs() {
    return finitePairs;
  }

  /** The sweeps of the target that took most. */
  public long mostSweeps() {
    return mostSweeps;
  }

  /** The sweeps of all targets, added up. */
  public long allSweeps() {
    return allSweeps;
  }

  public double worstBound() {
    return worstBound;
  }

  /** How many targets did not converge. */
  public long failures() {
    return failures;
  }

  /** The labels and outcomes of the first few of them. */
  public List<Pair<String, Outcome>> firstFailures() {
    return firstFailures;
  }
}
