package io.hitwalk.internal.loop;

import static org.assertj.core.api.Assertions.assertThat;

import io.hitwalk.internal.shard.Team;
import java.util.Arrays;
import org.junit.jupiter.api.Test;

class WorkspaceTest {
  private enum Vector implements VectorName {
    X,
    Y
  }

  private final Workspace work = new Workspace(Tiling.uniform(0, 2), 2, Team.SOLO);

  @Test
  void aZeroedVectorIsZeroWhateverItHeldAndAnUninitialisedOneIsPoisoned() {
    assertThat(work.get(Vector.X)).isEmpty();
    assertThat(Arrays.stream(work.uninitialised(Vector.X)))
        .hasSize(4)
        .allMatch(value -> value.isNaN());
    assertThat(work.zeroed(Vector.X)).containsExactly(0, 0, 0, 0);
  }

  @Test
  void noWriteToAForkReachesTheRoundBefore() {
    work.filled(Vector.X, 1);
    work.filled(Vector.Y, 2);
    work.fork().edit(Vector.X)[0] = 9;
    work.fork().uninitialised(Vector.X)[1] = 9;
    work.fork().zeroed(Vector.Y);
    Workspace swapped = work.fork();
    swapped.zeroed(Vector.X);
    swapped.swap(Vector.X, Vector.Y);
    swapped.edit(Vector.X)[2] = 9;

    assertThat(swapped.get(Vector.X)).containsExactly(2, 2, 9, 2);
    assertThat(work.get(Vector.X)).containsOnly(1);
    assertThat(work.get(Vector.Y)).containsOnly(2);
  }
}
