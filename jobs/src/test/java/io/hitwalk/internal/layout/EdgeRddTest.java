package io.hitwalk.internal.layout;

import static org.assertj.core.api.Assertions.assertThat;

import com.holdenkarau.spark.testing.JavaRDDComparisons;
import com.holdenkarau.spark.testing.SharedJavaSparkContext;
import io.hitwalk.internal.graph.Block;
import io.hitwalk.internal.graph.Chunk;
import io.hitwalk.internal.graph.Graph;
import io.hitwalk.internal.graph.build.PartitionedRows;
import io.hitwalk.internal.spark.Scope;
import io.hitwalk.internal.spark.SparkShards;
import io.hitwalk.testing.Arcs;
import io.hitwalk.testing.AttributedRows;
import io.hitwalk.testing.Cached;
import io.hitwalk.testing.Case;
import io.hitwalk.testing.TestGraph;
import io.hitwalk.testing.TestSpark;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.spark.SparkConf;
import org.apache.spark.api.java.JavaRDD;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The edge blocks as RDDs, on a context of their own that uses Kryo. */
class EdgeRddTest extends SharedJavaSparkContext {
  @BeforeAll
  static void makeRoom() {
    TestSpark.session().stop();
  }

  @Override
  public SparkConf conf() {
    return super.conf()
        .set("spark.serializer", "org.apache.spark.serializer.KryoSerializer")
        .set("spark.driver.host", "127.0.0.1")
        .set("spark.driver.bindAddress", "127.0.0.1");
  }

  @BeforeEach
  void start() {
    runBefore();
  }

  @AfterAll
  static void stop() {
    runAfterClass();
  }

  private Graph build(TestGraph graph, int blocks, Scope scope) {
    List<List<Chunk>> chunks = new ArrayList<>(graph.input().collect(ArrayList::new));
    return new PartitionedRows(
            SparkShards.of(jsc().parallelize(chunks, chunks.size()), scope), blocks)
        .assemble(graph.shape());
  }

  private static JavaRDD<String> numberedStates(Graph graph) {
    return SparkShards.rddOf(graph.blocks())
        .flatMap(
            (Block b) ->
                IntStream.range(0, b.states())
                    .mapToObj(
                        s ->
                            (b.firstState + s)
                                + ": "
                                + b.ids.get(b.in.other[s])
                                + " -> "
                                + b.number(b.nodeOfState(s)))
                    .iterator());
  }

  @ParameterizedTest
  @ValueSource(ints = {2, 5, 20})
  void statesGetTheSameNumbersInAnyNumberOfBlocks(int blocks) {
    TestGraph graph = Case.random(blocks).graph();
    try (Scope scope = new Scope()) {
      Graph spread = build(graph, blocks, scope);
      Arcs.assertHolds(spread, graph.matrix(), graph);
      JavaRDDComparisons.assertRDDEquals(
          numberedStates(build(graph, 1, scope)), numberedStates(spread));
    }
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void attributesSurviveBothSerializers(boolean directed) {
    AttributedRows rows = new AttributedRows(0, directed, true);
    try (Scope scope = new Scope()) {
      // Java serialization ships the shape, and Kryo the chunks and the blocks.
      JavaRDD<List<Chunk>> parts = jsc().parallelize(rows.parts, rows.parts.size());
      rows.assertHeldBy(new PartitionedRows(SparkShards.of(parts, scope), 3).assemble(rows.shape));
    }
  }

  @Test
  void closingTheScopeUnpersistsTheBlocks() {
    Cached cached = new Cached(jsc());
    try (Scope scope = new Scope()) {
      build(TestGraph.cycle(5), 2, scope);
      assertThat(cached.ids()).hasSize(1);
    }
    assertThat(cached.ids()).isEmpty();
  }
}
