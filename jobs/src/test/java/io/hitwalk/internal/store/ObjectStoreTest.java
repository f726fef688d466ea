package io.hitwalk.internal.store;

import static io.hitwalk.internal.store.Runs.claim;
import static io.hitwalk.internal.store.Runs.contents;
import static io.hitwalk.internal.store.Runs.result;
import static io.hitwalk.internal.store.Runs.run;
import static io.hitwalk.internal.store.Runs.visible;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;

import io.hitwalk.errors.StorageException;
import java.io.DataInput;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Output and checkpoints on a store that works as S3A does. */
class ObjectStoreTest {
  @TempDir Path root;

  @BeforeEach
  void forgetEarlierTests() {
    FaultyStore.PENDING.clear();
    FaultyStore.COPIED.clear();
  }

  private static String url(Path dir) {
    return "uploads:" + dir;
  }

  /** Fails a step and all later ones. Says whether that step came. */
  private static boolean kill(int step, Runnable work) {
    FaultyStore.Hook dead =
        () -> {
          throw new IOException("killed");
        };
    return FaultyStore.at(
        step,
        true,
        dead,
        () ->
            assertThat(Optional.ofNullable(catchThrowable(work::run)).stream())
                .allMatch(StorageException.class::isInstance));
  }

  /** A folder whose overwriting was killed at an early step that leaves it in a given state. */
  private Path killedWhen(String scheme, Predicate<Map<String, String>> state) {
    for (int step = 0; ; step += 5) {
      Path dir = root.resolve("out" + step);
      run(scheme + ":" + dir, "old");
      assertThat(kill(step, () -> run(scheme + ":" + dir, "new"))).isTrue();
      if (state.test(visible(dir))) {
        return dir;
      }
    }
  }

  private static boolean isHalfInstalled(Map<String, String> files) {
    return files.containsKey("only_new/part-0") && !files.containsKey("_SUCCESS");
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void aKillLeavesOneWholeResultAndNothingIsCopiedInVain(boolean overwriting) {
    Map<String, String> before = overwriting ? result("old") : Map.of();
    List<Map<String, String>> outcomes = new ArrayList<>();
    int withUploads = 0;
    for (int step = 0; ; step++) {
      Path dir = root.resolve("out" + step);
      if (overwriting) {
        run(url(dir), "old");
      }
      FaultyStore.COPIED.clear();
      if (!kill(step, () -> run(url(dir), "new"))) {
        break;
      }
      Map<String, String> seen = visible(dir);
      withUploads += FaultyStore.PENDING.size();
      claim(url(dir), true).close();

      Map<String, String> unmarked = overwriting ? result("new") : before;
      assertThat(contents(dir))
          .as("step %d", step)
          .isEqualTo(seen.containsKey("_SUCCESS") ? seen : unmarked)
          .isIn(before, result("new"));
      assertThat(FaultyStore.PENDING).as("step %d", step).isEmpty();
      assertThat(FaultyStore.COPIED.values()).noneMatch(copy -> copy.contains("/_hitwalk-"));
      outcomes.add(contents(dir));
    }
    assertThat(outcomes).startsWith(before).endsWith(result("new"));
    assertThat(withUploads).isGreaterThan(5);
  }

  @Tag("slow")
  @Test
  void finishingAReplacementCanItselfBeKilled() {
    int recoveries = 0;
    for (int first = 0; ; first++) {
      for (int second = first % 7; ; second += 7) {
        Path dir = root.resolve(first + "-" + second);
        run(url(dir), "old");
        if (!kill(first, () -> run(url(dir), "new"))) {
          assertThat(recoveries).isGreaterThan(100);
          return;
        }
        if (visible(dir).containsKey("_SUCCESS")
            || !kill(second, () -> claim(url(dir), true).close())) {
          break;
        }
        recoveries++;
        if (visible(dir).containsKey("_SUCCESS")) {
          assertThat(visible(dir)).as("%d, %d", first, second).isEqualTo(result("new"));
        }
        claim(url(dir), true).close();
        assertThat(contents(dir)).as("%d, %d", first, second).isEqualTo(result("new"));
      }
    }
  }

  @Test
  void aReplacementThatHasLostAFileIsNotFinished() throws IOException {
    Path dir = killedWhen("uploads", ObjectStoreTest::isHalfInstalled);
    try (Stream<Path> files = Files.walk(dir)) {
      Files.delete(files.filter(f -> f.endsWith("new/targets/part-new")).findAny().orElseThrow());
    }
    claim(url(dir), false).close();
    assertThat(contents(dir)).isEmpty();
  }

  /** A folder whose earlier result has lost its mark, and nothing else. */
  private Path killedAsTheEarlierResultGoes() {
    for (int step = 0; ; step++) {
      Path dir = root.resolve("out" + step);
      run(url(dir), "old");
      assertThat(kill(step, () -> run(url(dir), "new"))).isTrue();
      if (!visible(dir).containsKey("_SUCCESS")) {
        return dir;
      }
    }
  }

  @Test
  void anEarlierResultIsNotDeletedForOneThatHasLostAFile() throws IOException {
    Path dir = killedAsTheEarlierResultGoes();
    try (Stream<Path> files = Files.walk(dir)) {
      Files.delete(files.filter(f -> f.endsWith("new/targets/part-new")).findAny().orElseThrow());
    }
    claim(url(dir), true).close();
    assertThat(contents(dir)).containsKey("targets/part-old").doesNotContainKey("_SUCCESS");
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void aFileThatIsAddedAfterAKillIsNeitherDeletedNorPublished(boolean installing)
      throws IOException {
    Path dir =
        installing
            ? killedWhen("uploads", ObjectStoreTest::isHalfInstalled)
            : killedAsTheEarlierResultGoes();
    Path added =
        Files.writeString(Files.createDirectories(dir.resolve("targets")).resolve("part-mine"), "");
    assertThatThrownBy(() -> claim(url(dir), true)).hasMessageContaining("targets/part-mine");
    assertThat(visible(dir)).doesNotContainKey("_SUCCESS");
    Files.delete(added);
    claim(url(dir), true).close();
    assertThat(contents(dir)).isEqualTo(result("new"));
  }

  @Test
  void anEarlierResultThatWasMovedAsideIsStillRestored() {
    Path dir = killedWhen("objects", ObjectStoreTest::isHalfInstalled);
    claim(url(dir), true).close();
    assertThat(contents(dir)).isEqualTo(result("old"));
  }

  @Test
  void aRunThatWasTakenOverDeletesNothing() {
    run(url(root), "old");
    try (OutputFolder first = claim(url(root), true)) {
      Runs.fill(first, "first");
      run(url(root), "rival");
      assertThatThrownBy(() -> first.commit("first")).hasMessageContaining("Another hitwalk run");
    }
    assertThat(contents(root)).isEqualTo(result("rival"));
  }

  @Test
  void theUploadsOfOthersAreLeftAlone() {
    String foreign = root.resolve("notes.txt").toString();
    FaultyStore.PENDING.add(foreign);
    run(url(root), "new");
    assertThat(FaultyStore.PENDING).containsExactly(foreign);
  }

  @Test
  void aCheckpointIsReplacedInOneStepAndWithoutACopy() {
    Checkpoints store = Checkpoints.open(FaultyStore.hadoop(), url(root), "f", notice -> {});
    store.save("x", out -> out.writeUTF("early"));
    Checkpoints.Writer failing =
        out -> {
          out.write(new byte[100_000]);
          throw new IOException("broken");
        };
    assertThatThrownBy(() -> store.save("x", failing)).isInstanceOf(StorageException.class);
    for (int step = 0; kill(step, () -> store.save("x", out -> out.writeUTF("late"))); step++) {
      assertThat(store.load("x", DataInput::readUTF)).contains("early");
    }
    assertThat(store.load("x", DataInput::readUTF)).contains("late");
    assertThat(FaultyStore.COPIED).isEmpty();

    kill(1, () -> store.save("y", out -> out.writeUTF("never whole")));
    assertThat(FaultyStore.PENDING).hasSize(1);
    store.clear();
    assertThat(FaultyStore.PENDING).isEmpty();
    assertThat(root).isEmptyDirectory();
  }
}
