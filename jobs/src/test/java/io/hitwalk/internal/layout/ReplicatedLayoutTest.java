package io.hitwalk.internal.layout;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.hitwalk.internal.graph.Graph;
import io.hitwalk.internal.hitting.Goal;
import io.hitwalk.internal.hitting.HittingSolver;
import io.hitwalk.internal.hitting.Solution;
import io.hitwalk.internal.hitting.SolveRequest;
import io.hitwalk.internal.hitting.solvers.Method;
import io.hitwalk.internal.hitting.solvers.Solvers;
import io.hitwalk.internal.result.BatchResult;
import io.hitwalk.internal.result.HittingQuery;
import io.hitwalk.internal.result.ResultCollector;
import io.hitwalk.internal.result.Selection;
import io.hitwalk.internal.result.Targets;
import io.hitwalk.internal.shard.Shards;
import io.hitwalk.internal.spark.Progress;
import io.hitwalk.internal.spark.Scope;
import io.hitwalk.internal.stationary.Equilibrium;
import io.hitwalk.internal.stationary.MarkovChain;
import io.hitwalk.internal.walk.Downweighted;
import io.hitwalk.testing.TestGraph;
import io.hitwalk.testing.TestSpark;
import java.util.Collections;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.locks.LockSupport;
import org.apache.spark.SparkEnv;
import org.apache.spark.TaskContext;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.storage.BlockManager;
import org.apache.spark.storage.RDDBlockId;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

class ReplicatedLayoutTest {
  private static final int NODES = 24;
  private static final int LOST = 3;

  /** The partition of every task that has solved a batch. */
  private static final List<Integer> SOLVERS = new CopyOnWriteArrayList<>();

  /** Static, so that tasks can reach it. */
  private static JavaSparkContext context;

  @Test
  @Timeout(60)
  void resultsThatAreLostDuringTheSolveAreRedoneByTheirOwnTasks() {
    context = JavaSparkContext.fromSparkContext(TestSpark.session().sparkContext());
    TestGraph cycle = new TestGraph(NODES, false, false);
    for (int node = 0; node < NODES; node++) {
      cycle.add(node, (node + 1) % NODES);
    }
    Graph graph = cycle.graph(1);
    MarkovChain chain = new MarkovChain(graph, Downweighted.SIMPLE);
    Shards<Equilibrium> start = chain.startByWeight().blocks();
    Goal goal = new Goal(1e-9, 1000, false, false);
    HittingQuery query =
        new HittingQuery(NODES, Targets.all(NODES), Selection.NONE, null, false, goal, 0);
    long heap = 1L << 30;
    ExecutionLayout layout =
        new ReplicatedLayout(context, new Cluster(false, 2, 2, heap, heap), false);
    Progress progress = new Progress(context.sc(), new Progress.Listeners(line -> {}, line -> {}));

    try (Scope scope = new Scope();
        HittingSolver solver =
            new Solvers(chain).create(Method.BICGSTAB, start, goal, NODES, new long[0], 0)) {
      QueryResult result =
          layout.runBatches(
              new Problem(graph.blocks(), start, 0, solver, query),
              graph.statistics(),
              ReplicatedLayoutTest::solve,
              null,
              Attempt.ofSample(scope, progress));

      assertThat(SOLVERS).containsExactlyInAnyOrder(0, 1, 2, 3, 4, 5, 0, 1, 2);
      // On a cycle of n nodes the simple walk takes d(n − d) steps, which is (n² − 1)/6 on average.
      assertThat(result.merged(1).summaries())
          .hasSize(NODES)
          .allSatisfy(
              target ->
                  assertThat(target.meanTime).isCloseTo((NODES * NODES - 1) / 6.0, within(1e-6)));
      assertThat(SOLVERS).as("a table's one task solves nothing").hasSize(9);
      assertThat(result.totals().targets()).isEqualTo(NODES);
    }
  }

  private static Shards<List<BatchResult>> solve(
      Problem problem, long first, SolveRequest request) {
    SOLVERS.add(TaskContext.getPartitionId());
    if (first + request.batch().width() == NODES) {
      loseFirstResults();
    }
    try (Solution solution = problem.solver.solve(request)) {
      return ResultCollector.collect(
          problem.blocks, problem.firstStep, problem.query, first, solution, 0);
    }
  }

  /** Drops what the first tasks have stored, as the loss of their executor would. */
  private static void loseFirstResults() {
    int results = Collections.max(context.getPersistentRDDs().keySet());
    BlockManager manager = SparkEnv.get().blockManager();
    for (int partition = 0; partition < LOST; partition++) {
      RDDBlockId block = new RDDBlockId(results, partition);
      while (manager.getStatus(block).isEmpty() && !TaskContext.get().isInterrupted()) {
        LockSupport.parkNanos(1_000_000);
      }
      manager.removeBlock(block, true);
    }
  }
}
