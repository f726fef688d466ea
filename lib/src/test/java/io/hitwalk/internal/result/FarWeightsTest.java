package io.hitwalk.internal.result;

import static io.hitwalk.testing.Close.assertClose;
import static org.assertj.core.api.Assertions.assertThat;

import io.hitwalk.internal.convergence.Monitor;
import io.hitwalk.internal.graph.Graph;
import io.hitwalk.internal.hitting.Goal;
import io.hitwalk.internal.hitting.solvers.Method;
import io.hitwalk.internal.stationary.MarkovChain;
import io.hitwalk.internal.walk.Downweighted;
import io.hitwalk.internal.walk.Node2Vec;
import io.hitwalk.internal.walk.WalkModel;
import io.hitwalk.testing.Reference;
import io.hitwalk.testing.Solved;
import io.hitwalk.testing.TestGraph;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** Weights whose ratios, sums or products lie beyond the range of doubles. */
class FarWeightsTest {
  private static final Goal GOAL = new Goal(1e-9, 10_000, false, false);
  private static final int[] EXPONENTS = {-1060, -1010, -660, -20, 0, 330, 660, 1015};

  /** A graph, and the same with each component's weights times a power of two, which is exact. */
  private record Scaled(TestGraph plain, TestGraph far) {
    static Scaled random(Random random, boolean directed) {
      int parts = 1 + random.nextInt(3);
      int size = 3 + random.nextInt(2);
      Scaled both =
          new Scaled(
              new TestGraph(parts * size, directed, true),
              new TestGraph(parts * size, directed, true));
      for (int part = 0; part < parts; part++) {
        int exponent = EXPONENTS[random.nextInt(EXPONENTS.length)];
        for (int edge = 0; edge < size + 2; edge++) {
          int source = part + parts * (edge % size);
          int target = part + parts * (edge < size ? (edge + 1) % size : random.nextInt(size));
          double weight = 1 + random.nextInt(30);
          both.plain.add(source, target, weight);
          both.far.add(source, target, Math.scalb(weight, exponent));
        }
      }
      return both;
    }

    Graph blocks(int trial) {
      return trial % 20 == 1 ? far.unreliableGraph(2) : far.graph(1 + trial % 3);
    }
  }

  private static List<BatchResult> answer(Asked asked, Targets targets, Method method) {
    return asked.answer(asked.query(targets, Selection.ALL, GOAL, method, 2), Monitor.NONE);
  }

  private static Targets set(long... members) {
    return Targets.sets(new String[] {"set"}, new long[][] {members});
  }

  @Test
  void theScaleOfAComponentChangesNothing() {
    Random random = new Random(1);
    for (int trial = 0; trial < 60; trial++) {
      Scaled graph = Scaled.random(random, trial % 8 == 7);
      boolean simple = trial % 4 < 2;
      WalkModel walk = simple ? Downweighted.SIMPLE : new Node2Vec(2, 0.5);
      Reference truth =
          new Reference(
              graph.plain, simple ? Reference.downweighted(1) : Reference.node2vec(2, 0.5));
      MarkovChain chain = new MarkovChain(graph.blocks(trial), walk);
      assertClose(
          IntStream.range(0, truth.n)
              .mapToDouble(i -> truth.probability(i, truth.classesAt(i)[0]))
              .toArray(),
          chain
              .table(1e-9, Solved.control(true))
              .blocks()
              .collect(arcs -> arcs.nodes.probabilities)
              .stream()
              .flatMapToDouble(Arrays::stream)
              .toArray(),
          1e-9,
          0,
          graph.far);
      Asked asked = new Asked(chain);
      Method method = trial % 4 == 0 || trial % 8 == 1 ? Method.NETWORK : Method.BICGSTAB;
      checkAllTargets(truth, answer(asked, Targets.all(truth.n), method), graph.far);
      checkSet(truth, answer(asked, set(0, 1, 2), method), graph.far);
    }
  }

  private static void checkAllTargets(Reference truth, List<BatchResult> results, Object what) {
    double[] times = Asked.joined(results, result -> result.times.mean);
    double[] access = new double[truth.n];
    for (int target = 0; target < truth.n; target++) {
      assertThat(results.get(0).targets[target].outcome.converged()).as("%s", what).isTrue();
      double[] expected = truth.hit(target).time();
      for (int source = 0; source < truth.n; source++) {
        double time = source == target ? 0 : expected[source];
        assertClose(time, times[source * truth.n + target], 2e-9, 0, what);
        double probability = truth.probability(target, truth.classesAt(source)[0]);
        access[source] += probability > 0 ? probability * time : 0;
      }
    }
    assertClose(access, Asked.joined(results, result -> result.access), 2e-9, 0, what);
  }

  private static void checkSet(Reference truth, List<BatchResult> results, Object what) {
    double[] expected = truth.hit(0, 1, 2).time();
    double mass = 0;
    double sum = 0;
    for (int member = 0; member < 3; member++) {
      double probability = truth.probability(member, truth.classesAt(member)[0]);
      mass += probability;
      sum += probability * expected[member];
      expected[member] = 0;
    }
    assertThat(results.get(0).targets[0].outcome.converged()).as("%s", what).isTrue();
    assertClose(sum / mass, results.get(0).targets[0].returnTime, 2e-9, 0, what);
    assertClose(expected, Asked.joined(results, result -> result.times.mean), 2e-9, 0, what);
  }

  @Test
  void aSetReturnsByItsMembersSharesEvenIfTheirProbabilitiesUnderflow() {
    // Nodes 3 and 4 have strengths 4 and 3, in units of 1e-250. Only 3 can leave the set in one
    // step, with probability 1/4, so within two steps the return takes 1 + (4/7)(1/4).
    TestGraph graph = new TestGraph(5, false, true);
    graph.add(0, 1, 1e250).add(1, 2, 1).add(2, 3, 1e-250).add(3, 4, 3e-250);
    for (int blocks = 1; blocks <= 3; blocks++) {
      Asked asked = new Asked(new MarkovChain(graph.graph(blocks), Downweighted.SIMPLE));
      assertClose(
          8.0 / 7,
          answer(asked, set(3, 4), Method.HORIZON).get(0).targets[0].returnTime,
          1e-14,
          0,
          blocks);
    }
  }

  @Test
  void aConditionalTimeIsRightWhereTheProbabilityUnderflows() {
    // The only way from 0 to 3 takes three steps, of which two have probability 1e-200.
    TestGraph graph = new TestGraph(5, true, true);
    graph.add(0, 1, 1e-200).add(0, 4).add(1, 2, 1e-200).add(1, 4).add(2, 3);
    Asked asked = new Asked(new MarkovChain(graph.graph(1), Downweighted.SIMPLE));
    Goal moments = new Goal(1e-6, 10_000, false, true);
    BatchResult result =
        asked
            .answer(
                asked.query(
                    Targets.nodes(new long[] {3}), Selection.ALL, moments, Method.BICGSTAB, 0),
                Monitor.NONE)
            .get(0);
    assertThat(result.targets[0].outcome.converged()).isTrue();
    assertClose(new double[] {3, 2, 1, 0, Double.NaN}, result.times.conditional, 1e-6, 0, graph);
    assertClose(
        new double[] {Double.MIN_VALUE, 1e-200, 1, 1, 0}, result.times.probability, 1e-6, 0, graph);
  }
}
