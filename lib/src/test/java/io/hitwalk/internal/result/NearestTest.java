package io.hitwalk.internal.result;

import static org.assertj.core.api.Assertions.assertThat;

import io.hitwalk.internal.graph.Block;
import io.hitwalk.internal.graph.Graph;
import io.hitwalk.internal.graph.IdOrder;
import io.hitwalk.internal.hitting.Goal;
import io.hitwalk.internal.hitting.solvers.Method;
import io.hitwalk.internal.search.ComponentSizes;
import io.hitwalk.internal.stationary.MarkovChain;
import io.hitwalk.internal.walk.Downweighted;
import io.hitwalk.internal.walk.Node2Vec;
import io.hitwalk.internal.walk.WalkModel;
import io.hitwalk.testing.Reference;
import io.hitwalk.testing.TestGraph;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class NearestTest {
  private static final IdOrder BACKWARDS = key -> -(Long) key;

  /** Three copies of a random graph round one hub, with shuffled ids, so that most times tie. */
  private static TestGraph symmetric(Random random, boolean directed) {
    int part = 3 + random.nextInt(2);
    List<Integer> ids = new ArrayList<>(IntStream.rangeClosed(0, 3 * part).boxed().toList());
    Collections.shuffle(ids, random);
    TestGraph graph = new TestGraph(ids.size(), directed, false);
    int[] chords = random.ints(4, 0, part).toArray();
    for (int first = 0; first < 3 * part; first += part) {
      graph.add(ids.get(3 * part), ids.get(first)).add(ids.get(first + 1), ids.get(3 * part));
      for (int i = 0; i < part; i++) {
        graph.add(ids.get(first + i), ids.get(first + (i + 1) % part));
      }
      graph.add(ids.get(first + chords[0]), ids.get(first + chords[1]));
      graph.add(ids.get(first + chords[2]), ids.get(first + chords[3]));
    }
    return graph;
  }

  /** The dense solve is good to 1e-13, and the distinct times of these graphs are far apart. */
  private static long[] expected(double[] time, int target, int count, int direction) {
    Comparator<Integer> byTime =
        (a, b) -> Math.abs(time[a] / time[b] - 1) < 1e-12 ? 0 : Double.compare(time[a], time[b]);
    return IntStream.range(0, time.length)
        .filter(node -> node != target)
        .boxed()
        .sorted(byTime.thenComparing(node -> direction * node))
        .limit(count)
        .mapToLong(node -> node)
        .toArray();
  }

  @Test
  void exactTiesGoByIdWithEverySolverAndAnyBlocks() {
    Random random = new Random(1);
    for (int trial = 0; trial < 24; trial++) {
      TestGraph graph = symmetric(random, trial % 4 == 3);
      boolean node2vec = trial % 2 == 1;
      WalkModel walk = node2vec ? new Node2Vec(2, 0.5) : new Downweighted(0.25);
      Reference truth =
          new Reference(
              graph, node2vec ? Reference.node2vec(2, 0.5) : Reference.downweighted(0.25));
      int count = 1 + random.nextInt(graph.n - 1);
      int horizon = 2 + random.nextInt(5);
      int direction = trial % 3 == 0 ? -1 : 1;
      Selection selection =
          Selection.ALL.nearest(count, direction < 0 ? BACKWARDS : IdOrder.Plain.KEYS);
      long[][] unlimited = new long[graph.n][];
      long[][] limited = new long[graph.n][];
      for (int target = 0; target < graph.n; target++) {
        unlimited[target] = expected(truth.hit(target).time(), target, count, direction);
        limited[target] =
            expected(truth.hitWithin(horizon, target).time(), target, count, direction);
      }
      for (Graph blocks :
          List.of(
              graph.graph(1), trial == 0 ? graph.unreliableGraph(2) : graph.graph(2 + trial % 5))) {
        Asked asked = new Asked(new MarkovChain(blocks, walk));
        for (Method method :
            List.of(node2vec ? Method.JACOBI : Method.NETWORK, Method.BICGSTAB, Method.HORIZON)) {
          Goal goal = new Goal(1e-8, 100_000, false, false);
          assertThat(
                  asked.nearest(
                      asked.query(Targets.all(graph.n), selection, goal, method, horizon)))
              .as("trial %d, %s, %d blocks", trial, method, blocks.blocks().count())
              .isDeepEqualTo(method == Method.HORIZON ? limited : unlimited);
        }
      }
    }
  }

  /** A horizon's bound is far below the error of an iterated first step, which must count too. */
  @Test
  void mirrorImagesGoByIdWhereTheFirstStepIsIterated() {
    // Node i mirrors node half + i. The halves are long rings, joined through the last node.
    Random random = new Random(3);
    int half = 80;
    TestGraph graph = new TestGraph(2 * half + 1, true, true);
    for (int i = 0; i < half; i++) {
      for (int next : new int[] {(i + 1) % half, (i + 2) % half, (i + half - 1) % half}) {
        double weight = random.nextDouble(1, 3);
        graph.add(i, next, weight).add(half + i, half + next, weight);
      }
    }
    graph.add(0, 2 * half).add(half, 2 * half).add(2 * half, 5).add(2 * half, half + 5);
    long[][] pairs = new long[half][];
    Arrays.setAll(pairs, i -> new long[] {i, half + i});
    Targets targets = Targets.sets(new String[half], pairs);
    Goal goal = new Goal(1e-6, 1000, false, false);
    Asked asked = new Asked(new MarkovChain(graph.graph(7), new Node2Vec(2, 0.5)));
    for (IdOrder order : List.of(IdOrder.Plain.KEYS, BACKWARDS)) {
      Selection selection = Selection.ALL.nearest(graph.n - 2, order);
      for (long[] ranked :
          asked.nearest(asked.query(targets, selection, goal, Method.HORIZON, 2))) {
        int[] rank = new int[graph.n];
        IntStream.range(0, ranked.length).forEach(at -> rank[(int) ranked[at]] = at);
        int wrongSign = order instanceof IdOrder.Plain ? 1 : -1;
        assertThat(IntStream.range(0, half).filter(i -> wrongSign * (rank[i] - rank[half + i]) > 0))
            .isEmpty();
      }
    }
  }

  /** The rule in its own words, in cubic time. */
  private static long[] literally(double[] time, Uncertainty error, int count, int direction) {
    List<Integer> left = new ArrayList<>(IntStream.range(0, time.length).boxed().toList());
    long[] ranked = new long[Math.min(count, time.length)];
    for (int rank = 0; rank < ranked.length; rank++) {
      Integer next =
          left.stream()
              .filter(i -> left.stream().noneMatch(j -> error.high(time[j]) < error.low(time[i])))
              .min(Comparator.comparing(i -> direction * i))
              .orElseThrow();
      left.remove(next);
      ranked[rank] = next;
    }
    return ranked;
  }

  @Test
  void chainsOfOverlapsRankAlikeInAnyBlocks() {
    Random random = new Random(2);
    Uncertainty error = new Uncertainty(0.01, 0.002, Double.POSITIVE_INFINITY);
    for (int trial = 0; trial < 300; trial++) {
      int n = 2 + random.nextInt(30);
      double[] time =
          random
              .ints(n, 0, 20)
              .mapToDouble(i -> i < 17 ? 100 + i : Double.POSITIVE_INFINITY)
              .toArray();
      int count = 1 + random.nextInt(n + 1);
      int direction = trial % 2 == 0 ? 1 : -1;
      List<Nearest.Candidate[]> candidates = new ArrayList<>();
      for (Block block : TestGraph.path(n).graph(1 + random.nextInt(5)).blocks().collect(b -> b)) {
        candidates.add(
            new Nearest(block, count, direction < 0 ? BACKWARDS : IdOrder.Plain.KEYS)
                .candidates(
                    () -> IntStream.range(0, block.nodes()),
                    node -> time[(int) block.number(node)],
                    error));
      }
      assertThat(Nearest.rank(candidates, count))
          .isEqualTo(literally(time, error, count, direction));
    }
  }

  @Test
  void aTimeJustShortOfTheHorizonPrecedesTheHorizon() {
    // From 2 the target is one step away once in 1e12 walks. From 1 it is out of reach.
    TestGraph graph = new TestGraph(4, false, true).add(0, 2, 1e-12).add(2, 3).add(1, 3);
    Asked asked = new Asked(new MarkovChain(graph.graph(1), Downweighted.SIMPLE));
    Selection selection = Selection.ALL.nearest(3, IdOrder.Plain.KEYS);
    Goal goal = new Goal(1e-6, 100, false, false);
    assertThat(
            asked
                .nearest(
                    asked.query(Targets.nodes(new long[] {0}), selection, goal, Method.HORIZON, 2))[
                0])
        .containsExactly(2, 1, 3);
  }

  @Test
  void aBlockOfTiesSendsNoMoreThanIsAskedFor() {
    Block block = TestGraph.path(1000).block();
    assertThat(
            new Nearest(block, 3, BACKWARDS)
                .candidates(
                    () -> IntStream.range(0, 1000), node -> 20, new Uncertainty(1e-6, 0, 20)))
        .hasSize(3);
  }

  @Test
  void ofEqualComponentsTheOneWithTheFirstIdIsTheLargest() {
    TestGraph graph = TestGraph.of(8, 0, 3, 3, 4, 1, 2, 2, 5, 6, 7);
    for (int blocks = 1; blocks <= 4; blocks++) {
      assertThat(
              ComponentSizes.keepLargest(graph.graph(blocks), IdOrder.Plain.KEYS)
                  .keysOf(new long[] {0, 1, 2}))
          .containsExactly(0L, 3L, 4L);
      assertThat(
              ComponentSizes.keepLargest(graph.graph(blocks), BACKWARDS)
                  .keysOf(new long[] {0, 1, 2}))
          .containsExactly(1L, 2L, 5L);
    }
  }
}
