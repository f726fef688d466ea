package io.hitwalk.internal.spark;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.apache.spark.storage.BlockManagerId;
import org.junit.jupiter.api.Test;
import scala.Option;

class BlockHomesTest {
  /** Executors named by their host's letter and a number. */
  private static List<BlockManagerId> executors(String... names) {
    List<BlockManagerId> executors = new ArrayList<>();
    for (String name : names) {
      executors.add(BlockManagerId.apply(name, name.substring(0, 1), 7000, Option.empty()));
    }
    return executors;
  }

  private static List<BlockManagerId> homes(BlockHomes homes, int blocks) {
    return IntStream.range(0, blocks).mapToObj(block -> homes.holders(block, 1).get(0)).toList();
  }

  @Test
  void sharesStayEqualAndCopiesApartAsExecutorsComeAndGo() {
    Random random = new Random(1);
    List<BlockManagerId> all = executors("a1", "a2", "a3", "a4", "b1", "b2", "c1", "d1");
    for (int blocks = 1; blocks <= 20; blocks++) {
      BlockHomes homes = BlockHomes.unassigned(blocks);
      for (int change = 0; change < 50; change++) {
        Collections.shuffle(all, random);
        List<BlockManagerId> live = List.copyOf(all.subList(0, 1 + random.nextInt(all.size())));
        homes = homes.over(live);
        List<BlockManagerId> running = homes(homes, blocks);
        for (BlockManagerId executor : live) {
          assertThat(Collections.frequency(running, executor))
              .isBetween(blocks / live.size(), (blocks + live.size() - 1) / live.size());
        }
        long hosts = live.stream().map(BlockManagerId::host).distinct().count();
        for (int block = 0; block < blocks; block++) {
          List<BlockManagerId> holders = homes.holders(block, 2);
          assertThat(holders).isSubsetOf(live).doesNotHaveDuplicates();
          assertThat(holders).hasSize(Math.min(2, live.size()));
          assertThat(holders.stream().map(BlockManagerId::host).distinct().count())
              .isEqualTo(Math.min(2, hosts));
        }
      }
    }
  }

  @Test
  void aLateExecutorTakesItsShareAndNothingElseMoves() {
    BlockHomes early = BlockHomes.unassigned(12).over(executors("a1", "a2", "b1"));
    List<BlockManagerId> before = homes(early, 12);
    List<BlockManagerId> after = homes(early.over(executors("a1", "a2", "b1", "b2")), 12);
    assertThat(IntStream.range(0, 12).filter(block -> !after.get(block).equals(before.get(block))))
        .hasSize(3)
        .allMatch(block -> after.get(block).executorId().equals("b2"));
  }

  @Test
  void theSparesOfALostHostTakeOver() {
    BlockHomes before = BlockHomes.unassigned(8).over(executors("a1", "a2", "b1", "b2"));
    BlockHomes after = before.over(executors("b1", "b2"));
    for (int block = 0; block < 8; block++) {
      assertThat(after.holders(block, 1)).isSubsetOf(before.holders(block, 2));
    }
  }

  @Test
  void secondCopiesAreSpreadToo() {
    List<BlockManagerId> live = executors("a1", "a2", "b1", "b2", "c1", "c2");
    BlockHomes homes = BlockHomes.unassigned(60).over(live.subList(0, 4)).over(live);
    List<BlockManagerId> spares =
        IntStream.range(0, 60).mapToObj(block -> homes.holders(block, 2).get(1)).toList();
    assertThat(live).allSatisfy(e -> assertThat(Collections.frequency(spares, e)).isBetween(8, 12));
  }

  @Test
  void fewBlocksGoToDifferentHosts() {
    BlockHomes homes = BlockHomes.unassigned(2).over(executors("a1", "a2", "b1", "b2"));
    assertThat(homes(homes, 2)).extracting(BlockManagerId::host).containsExactly("a", "b");
  }

  @Test
  void withNoExecutorsABlockHasNoHome() {
    assertThat(BlockHomes.unassigned(1).over(executors("a1")).over(List.of()).holders(0, 2))
        .isEmpty();
  }
}
