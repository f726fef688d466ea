package io.hitwalk.internal.store;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;

import io.hitwalk.errors.InvalidInputException;
import io.hitwalk.errors.StorageException;
import java.io.DataInput;
import java.io.DataInputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.spark.SparkConf;
import org.apache.spark.serializer.JavaSerializer;
import org.apache.spark.serializer.KryoSerializer;
import org.apache.spark.serializer.Serializer;
import org.apache.spark.serializer.SerializerInstance;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import scala.reflect.ClassTag;
import scala.reflect.ClassTag$;

class CheckpointsTest {
  @TempDir Path root;
  private final List<String> notices = new ArrayList<>();

  private Checkpoints open(Object dir, String fingerprint) {
    return Checkpoints.open(FaultyStore.hadoop(), dir.toString(), fingerprint, notices::add);
  }

  private static void save(Checkpoints store, String name, String value) {
    store.save(name, out -> out.writeUTF(value));
  }

  private static Optional<String> load(Checkpoints store, String name) {
    return store.load(name, DataInput::readUTF);
  }

  private Path onlyFile() throws IOException {
    try (Stream<Path> walk = Files.walk(root)) {
      List<Path> files = walk.filter(Files::isRegularFile).toList();
      assertThat(files).hasSize(1);
      return files.get(0);
    }
  }

  /** The names that {@code load} refuses. */
  private static List<String> damaged(Checkpoints store) {
    return store.names().stream().filter(name -> store.load(name, in -> true).isEmpty()).toList();
  }

  @Test
  void blobsOutliveTheRunThatSavedThem() {
    Path dir = root.resolve("checkpoints");
    Checkpoints first = open(dir, "f");
    List<String> names = List.of("batch-1", "../a:b *é");
    names.forEach(name -> save(first, name, "early"));
    save(first, "batch-1", "late");

    Checkpoints second = open(dir, "f");
    assertThat(second.names()).hasSameElementsAs(names);
    assertThat(load(second, "batch-1")).contains("late");
    assertThat(second.load("batch-1", DataInputStream::readAllBytes).orElseThrow()).hasSize(6);
    second.delete("batch-1");
    assertThat(load(second, "batch-1")).isEmpty();
    assertThat(notices).isEmpty();
    first.clear();
    assertThat(root).isEmptyDirectory();
  }

  @Test
  void noDamagedByteReachesTheReader() throws IOException {
    Checkpoints store = open(root, "f");
    save(store, "x", "value");
    assertThat(damaged(store)).isEmpty();
    Path file = onlyFile();
    byte[] whole = Files.readAllBytes(file);
    for (int i = 0; i < whole.length; i++) {
      byte[] flipped = whole.clone();
      flipped[i] ^= 4;
      for (byte[] bad :
          List.of(flipped, Arrays.copyOf(whole, i), Arrays.copyOf(whole, whole.length + i + 1))) {
        Files.write(file, bad);
        assertThat(open(root, "f").load("x", in -> "trusted")).as("byte %d", i).isEmpty();
        assertThat(damaged(store)).containsExactly("x");
      }
    }
  }

  @Test
  void aBlobIsTiedToItsNameAndFingerprint() throws IOException {
    Checkpoints other = open(root, "other");
    save(other, "x", "value");
    byte[] foreign = Files.readAllBytes(onlyFile());
    other.clear();

    Checkpoints store = open(root, "f");
    save(store, "x", "value");
    Path file = onlyFile();
    Files.copy(file, file.resolveSibling("y.checkpoint"), StandardCopyOption.REPLACE_EXISTING);
    Files.write(file, foreign);
    assertThat(damaged(store)).containsExactly("x", "y");
  }

  @Test
  void runsShareADirectoryAndLeaveOtherFilesAlone() throws IOException {
    Checkpoints first = open(root, "first");
    save(first, "x", "1");
    Path note = Files.writeString(onlyFile().resolveSibling("notes.txt"), "mine");
    Checkpoints second = open(root, "second");
    assertThat(notices).singleElement().asString().contains("not used");
    assertThat(second.names()).isEmpty();
    save(second, "x", "2");
    second.clear();
    assertThat(load(first, "x")).contains("1");
    first.clear();
    assertThat(onlyFile()).isEqualTo(note);
  }

  @Test
  void aNewerFormatIsRefused() throws IOException {
    save(open(root, "f"), "x", "value");
    Path file = onlyFile();
    Files.write(
        file, ByteBuffer.wrap(Files.readAllBytes(file)).putInt(8, 2).putInt(12, ~2).array());
    assertThatThrownBy(() -> open(root, "f"))
        .isInstanceOf(InvalidInputException.class)
        .hasMessageContaining("format 2");
    assertThatThrownBy(() -> open(file, "f")).hasMessageContaining("is a file");
  }

  @Test
  void aFailedSaveKeepsTheEarlierBlob() throws IOException {
    Checkpoints store = open(root, "f");
    save(store, "x", "early");
    Checkpoints.Writer failing =
        out -> {
          out.write(new byte[100_000]);
          throw new IOException("No space left on device");
        };
    assertThatThrownBy(() -> store.save("x", failing))
        .isInstanceOf(StorageException.class)
        .hasMessageContaining("disk is full");
    assertThat(onlyFile()).hasFileName("x.checkpoint");
    assertThat(load(store, "x")).contains("early");
  }

  @ParameterizedTest
  @ValueSource(strings = {"atomic", "objects"})
  void aKilledSaveCostsAtMostTheBlob(String scheme) {
    FaultyStore.Hook kill =
        () -> {
          throw new IOException("killed");
        };
    int step = 0;
    for (boolean killed = true; killed; step++) {
      Checkpoints store = open(scheme + ":" + root, "f");
      save(store, "x", "early");
      Throwable[] failure = {null};
      killed =
          FaultyStore.at(
              step, true, kill, () -> failure[0] = catchThrowable(() -> save(store, "x", "late")));
      assertThat(load(store, "x").orElse("none"))
          .isIn(failure[0] == null ? List.of("late") : List.of("early", "late", "none"));
      assertThat(damaged(store)).isEmpty();
      store.clear();
      assertThat(root).isEmptyDirectory();
    }
    assertThat(step).isGreaterThan(3);
  }

  @Test
  void twinTasksMaySaveTheSameNameAtOnce() {
    Checkpoints store = open(root, "f");
    IntStream.range(0, 200)
        .parallel()
        .forEach(
            i -> {
              save(store, "x", String.valueOf(i % 10).repeat(1000));
              assertThat(load(store, "x").orElseThrow()).matches("(\\d)\\1{999}");
            });
  }

  @ParameterizedTest
  @ValueSource(strings = {"file", "atomic"})
  void theStoreTravelsToExecutors(String scheme) {
    Checkpoints store = open(scheme + ":" + root, "f");
    ClassTag<Checkpoints> tag = ClassTag$.MODULE$.apply(Checkpoints.class);
    SparkConf conf = new SparkConf(false);
    for (Serializer serializer : List.of(new JavaSerializer(conf), new KryoSerializer(conf))) {
      SerializerInstance wire = serializer.newInstance();
      save(wire.deserialize(wire.serialize(store, tag), tag), "x", serializer.toString());
      assertThat(load(store, "x")).contains(serializer.toString());
    }
  }

  @Tag("slow")
  @Test
  void aBlobMayExceedTwoGigabytes() {
    Checkpoints store = open(root, "f");
    byte[] megabyte = new byte[1 << 20];
    store.save(
        "x",
        out -> {
          for (int i = 0; i < 2049; i++) {
            out.write(megabyte);
          }
          out.writeInt(42);
        });
    Checkpoints.Reader<Integer> last =
        in -> {
          in.skipNBytes(2049L << 20);
          return in.readInt();
        };
    assertThat(store.load("x", last)).contains(42);
  }
}
