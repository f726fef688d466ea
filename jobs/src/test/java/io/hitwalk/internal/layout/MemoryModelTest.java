package io.hitwalk.internal.layout;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.hitwalk.Layout;
import io.hitwalk.errors.InvalidInputException;
import io.hitwalk.internal.graph.GraphStatistics;
import io.hitwalk.internal.hitting.Footprint;
import io.hitwalk.internal.hitting.network.Graphs;
import io.hitwalk.internal.hitting.solvers.ColumnBytes;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;

class MemoryModelTest {
  private static final long GB = 1L << 30;
  private static final ColumnBytes COLUMN = ColumnBytes.overStates(false, false, false);
  private static final MemoryModel LAPTOP =
      new MemoryModel(new Cluster(true, 2, 2, 12 * GB, 12 * GB));
  private static final MemoryModel CLUSTER =
      new MemoryModel(new Cluster(false, 400, 4, 64 * GB, 64 * GB));

  private static MemoryModel.Size edges(long count) {
    return new MemoryModel.Size(count / 10, 2 * count, false, false, false, 20 * count);
  }

  @Test
  void autoReplicatesWhatFitsAndPartitionsWhatDoesNot() {
    assertThat(LAPTOP.plan(edges(10_000_000), Layout.AUTO, 0, COLUMN, false).replicated()).isTrue();
    MemoryModel.Plan large = CLUSTER.plan(edges(10_000_000_000L), Layout.AUTO, 0, COLUMN, false);
    assertThat(large.replicated()).isFalse();
    assertThat(large.partitions() % 400).isZero();
    assertThat(20_000_000_000L / large.partitions()).isLessThanOrEqualTo(1 << 24);
    assertThat(CLUSTER.spills(large)).as("with ghosts and second copies").isTrue();
    assertThat(
            CLUSTER.spills(
                CLUSTER.plan(edges(10_000_000_000L), Layout.AUTO, 0, ColumnBytes.NETWORK, false)))
        .isFalse();
    MemoryModel twice = new MemoryModel(new Cluster(false, 800, 4, 64 * GB, 64 * GB));
    assertThat(twice.spills(twice.plan(edges(10_000_000_000L), Layout.AUTO, 0, COLUMN, false)))
        .isFalse();
    assertThat(LAPTOP.spills(LAPTOP.plan(edges(100_000_000), Layout.AUTO, 0, COLUMN, false)))
        .isTrue();
  }

  @Test
  void whatCannotFitIsRefusedWithTheRemedy() {
    assertThatThrownBy(
            () -> LAPTOP.plan(edges(500_000_000), Layout.REPLICATED, 0, ColumnBytes.NETWORK, false))
        .isInstanceOf(InvalidInputException.class)
        .hasMessageContaining("--layout partitioned");
    assertThatThrownBy(
            () -> CLUSTER.plan(edges(10_000_000_000L), Layout.PARTITIONED, 8, COLUMN, false))
        .isInstanceOf(InvalidInputException.class)
        .hasMessageContaining("or more");
  }

  /** The expected plans are those that release 1.0 made. */
  @Test
  void whatVersion1AcceptedIsAcceptedAndItsBlocksCanBeChosenAgain() {
    ColumnBytes nodeForm = ColumnBytes.overStates(false, false, true);
    MemoryModel.Size tight = edges(47_000_000);
    assertThat(LAPTOP.plan(tight, Layout.AUTO, 0, nodeForm, false).replicated()).isFalse();
    assertThat(LAPTOP.plan(tight, Layout.AUTO, 64, nodeForm, false).replicated()).isFalse();
    assertThat(
            List.of(
                LAPTOP.plan(tight, Layout.AUTO, 0, nodeForm, true),
                LAPTOP.plan(tight, Layout.AUTO, 2, nodeForm, false),
                LAPTOP.plan(tight, Layout.REPLICATED, 0, nodeForm, false)))
        .allMatch(plan -> plan.replicated() && plan.tight());
    assertThat(LAPTOP.plan(edges(10_000_000), Layout.REPLICATED, 0, nodeForm, true).tight())
        .isFalse();
    assertThat(LAPTOP.replicatedColumns(4 * GB, 6 * GB, true)).isOne();
    assertThatThrownBy(() -> LAPTOP.replicatedColumns(4 * GB, 6 * GB, false))
        .hasMessageContaining("One target needs");
    assertThatThrownBy(() -> LAPTOP.plan(edges(48_000_000), Layout.REPLICATED, 0, nodeForm, false))
        .hasMessageContaining("does not fit");

    MemoryModel small = new MemoryModel(new Cluster(true, 2, 2, 4 * GB, 4 * GB));
    MemoryModel.Size large = edges(100_000_000);
    for (ColumnBytes column : List.of(nodeForm, ColumnBytes.NETWORK)) {
      assertThat(small.plan(large, Layout.AUTO, 0, column, false).partitions()).isGreaterThan(32);
      assertThat(small.plan(large, Layout.AUTO, 0, column, true).partitions()).isEqualTo(32);
      assertThat(small.plan(large, Layout.PARTITIONED, 31, column, false).partitions())
          .isEqualTo(31);
      assertThatThrownBy(() -> small.plan(large, Layout.PARTITIONED, 30, column, false))
          .hasMessageContaining("--partitions 31 or more");
    }
  }

  /** Blocks that are tiny beside their interface would allow batches that its task cannot hold. */
  @Test
  void theTaskOfTheInterfaceLimitsABatch() {
    GraphStatistics graph = Graphs.expander(20_000, 20_000, new Random(1)).graph(50).statistics();
    MemoryModel small = new MemoryModel(new Cluster(false, 200, 4, GB, GB));
    long columns = small.partitionedRoom(graph, 50, new Footprint(0, 0, 56, 8, 1)).columns();
    assertThat(columns * graph.nodes() * 4 * Double.BYTES).isBetween(GB / 16, GB / 4);
  }

  @Test
  void aMessageNeverOutgrowsAnArray() {
    long arcs = 100_000_000;
    assertThat(CLUSTER.partitionedColumns(0, 1, 1, arcs) * arcs * Double.BYTES)
        .isLessThan(Integer.MAX_VALUE);
  }
}
