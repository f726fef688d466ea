package io.hitwalk.internal.partition;

import static io.hitwalk.testing.Close.assertClose;
import static org.assertj.core.api.Assertions.assertThat;

import io.hitwalk.internal.convergence.Acceleration;
import io.hitwalk.internal.convergence.SolverControl;
import io.hitwalk.internal.graph.Block;
import io.hitwalk.internal.graph.Graph;
import io.hitwalk.internal.graph.IdOrder;
import io.hitwalk.internal.hitting.Batch;
import io.hitwalk.internal.hitting.Goal;
import io.hitwalk.internal.hitting.network.Graphs;
import io.hitwalk.internal.hitting.solvers.Method;
import io.hitwalk.internal.search.ClosedClasses;
import io.hitwalk.internal.search.ComponentSizes;
import io.hitwalk.internal.search.Components;
import io.hitwalk.internal.search.Pruning;
import io.hitwalk.internal.search.StrongComponents;
import io.hitwalk.internal.shard.Shards;
import io.hitwalk.internal.stationary.MarkovChain;
import io.hitwalk.internal.walk.Downweighted;
import io.hitwalk.internal.walk.Node2Vec;
import io.hitwalk.internal.walk.WalkModel;
import io.hitwalk.testing.Case;
import io.hitwalk.testing.Reference;
import io.hitwalk.testing.Scattered;
import io.hitwalk.testing.Solved;
import io.hitwalk.testing.TestGraph;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Whichever block owns a node, every answer is the same. */
class ScatteredBlocksTest {
  private static final int CASES = Integer.getInteger("hitwalk.cases", 150);

  private static Graph scattered(Case c) {
    int blocks = 2 + (int) (c.seed() % 5);
    return Scattered.byLot(
        c.seed() % 10 == 0 ? c.graph().unreliableGraph(blocks) : c.graph().graph(blocks), c.seed());
  }

  @Test
  void everySolverMatchesTheDenseSolve() {
    for (long seed = 0; seed < CASES; seed++) {
      Case c = Case.random(seed);
      Graph graph = scattered(c);
      MarkovChain chain = new MarkovChain(graph, c.walk());
      MarkovChain.Start start = chain.start(true, 1e-10, Solved.control(Acceleration.NODE_FORM));
      Reference reference = c.reference(true);
      for (Method method :
          List.of(Method.BICGSTAB, chain.isNetwork() ? Method.NETWORK : Method.NODES)) {
        boolean states = method == Method.BICGSTAB || seed % 2 == 0;
        Solved solved =
            Solved.by(
                method,
                chain,
                start,
                Solved.batch(c.targets()),
                new Goal(1e-7, 100_000, states, false));
        for (int column = 0; column < c.targets().length; column++) {
          Reference.Answer truth = reference.hit(c.targets()[column]);
          assertThat(solved.outcomes().get(column).converged()).as("%s", c).isTrue();
          double bound = solved.outcomes().get(column).bound + 2e-10;
          assertClose(truth.time(), Scattered.byNode(graph, solved.mean(column)), bound, 0, c);
          assertClose(
              truth.probability(),
              Scattered.byNode(graph, solved.probability(column)),
              bound,
              0,
              c);
          if (states) {
            assertClose(
                truth.states(),
                Scattered.byState(graph, solved.column(t -> t.states, column)),
                bound,
                1e-10,
                c);
          }
        }
      }
    }
  }

  private static double[] labels(Graph graph, Shards<long[]> labels) {
    return Scattered.byNode(
        graph,
        labels.collect(own -> own).stream()
            .flatMapToLong(Arrays::stream)
            .asDoubleStream()
            .toArray());
  }

  private static double[] classes(Graph graph, Case c) {
    Shards<double[]> labels = ClosedClasses.of(c.walk().transitions(graph).seal()).labels();
    return Scattered.byState(
        graph, labels.collect(own -> own).stream().flatMapToDouble(Arrays::stream).toArray());
  }

  /** Each node's number, its id, and the ids and weights of its arcs. */
  private static List<String> nodes(Graph graph) {
    List<String> nodes = new ArrayList<>();
    for (Block block : graph.blocks().collect(own -> own)) {
      for (int node = 0; node < block.nodes(); node++) {
        nodes.add(
            block.number(node)
                + " is "
                + block.id(node)
                + IntStream.range(block.out.start[node], block.out.start[node + 1])
                    .mapToObj(
                        arc -> block.ids.get(block.out.other[arc]) + "×" + block.out.weight(arc))
                    .toList());
      }
    }
    return nodes.stream().sorted().toList();
  }

  @Test
  void searchesAndSubgraphsKeepTheirNumbers() {
    for (long seed = 0; seed < CASES; seed++) {
      Case c = Case.random(seed);
      Graph whole = c.graph().graph(1);
      Graph graph = scattered(c);
      assertThat(nodes(graph)).as("%s", c).isEqualTo(nodes(whole));
      assertThat(graph.statistics().firstDeadEnd())
          .as("%s", c)
          .isEqualTo(whole.statistics().firstDeadEnd());
      assertThat(labels(graph, Components.of(graph.blocks())))
          .as("%s", c)
          .isEqualTo(labels(whole, Components.of(whole.blocks())));
      assertThat(labels(graph, StrongComponents.of(graph)))
          .as("%s", c)
          .isEqualTo(labels(whole, StrongComponents.of(whole)));
      assertThat(classes(graph, c)).as("%s", c).isEqualTo(classes(whole, c));
      assertThat(nodes(Pruning.of(graph))).as("%s", c).isEqualTo(nodes(Pruning.of(whole)));
      assertThat(nodes(ComponentSizes.keepLargest(graph, IdOrder.Plain.KEYS)))
          .as("%s", c)
          .isEqualTo(nodes(ComponentSizes.keepLargest(whole, IdOrder.Plain.KEYS)));
    }
  }

  /** A mesh with hashed ids, on which an iteration with no help across blocks takes hundreds. */
  @ParameterizedTest
  @ValueSource(ints = {4, 32})
  void sweepsDoNotGrowWithTheBlocks(int blocks) {
    Random random = new Random(1);
    TestGraph mesh = Scattered.shuffled(Graphs.grid(50, 1), random);
    TestGraph weighted = Graphs.weighted(mesh, -1, 1, random);
    assertFewSweeps(mesh, blocks, Downweighted.NON_BACKTRACKING, Method.NETWORK, 14);
    assertFewSweeps(weighted, blocks, Downweighted.NON_BACKTRACKING, Method.NODES, 30);
    assertFewSweeps(weighted, blocks, new Node2Vec(0.5, 2), Method.BICGSTAB, 90);
  }

  private static void assertFewSweeps(
      TestGraph given, int blocks, WalkModel walk, Method method, int most) {
    Batch batch = Graphs.singles(7, 1234);
    Goal goal = new Goal(1e-6, 10_000, false, false);
    SolverControl control = Solved.control(Acceleration.NODE_FORM);
    Graph graph = Scattered.partitioned(given.graph(blocks));
    MarkovChain chain = new MarkovChain(graph, walk);
    MarkovChain.Start start = chain.start(true, 1e-8, control);
    Solved solved = Solved.by(method, chain, start, batch, goal);
    MarkovChain whole = new MarkovChain(given.graph(1), walk);
    Solved expected = Solved.by(method, whole, whole.start(true, 1e-8, control), batch, goal);
    assertThat(start.report().sweeps()).as("π̂ for %s", method).isLessThanOrEqualTo(most);
    for (int column = 0; column < batch.width(); column++) {
      assertThat(solved.outcomes().get(column).sweeps).as("%s", method).isLessThanOrEqualTo(most);
      assertClose(
          expected.mean(column), Scattered.byNode(graph, solved.mean(column)), 2.1e-6, 0, method);
    }
  }
}
