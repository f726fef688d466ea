package io.hitwalk.internal.read.input;

import static io.hitwalk.internal.read.input.Reading.assertRefused;
import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Paths and trigrams. */
class ObservedTest {
  @TempDir Path folder;

  private Reading read(String text, String flags) {
    return Reading.of(Reading.write(folder.resolve("walks"), text), flags);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "a,b,c,a\nz\nb,a\n",
        "a b  c a\r\n\r\nz\r\nb a",
        "\ufeffa;b;c;a\nz;;;\n;;;\nb;a;;\n",
        "# trips\na -> b -> c -> a\nz\nb -> a\n",
        "Trips in May\nstep1\tstep2\tstep3\tstep4\na\tb\tc\ta\nz\nb\ta\n",
        "path\n\"a\",\"b\",\"c\",\"a\"\nz\nb,a\n"
      })
  void aPathGivesItsPairsAndTriples(String text) {
    Reading reading = read(text, "--paths");
    assertThat(reading.edges()).containsExactly("a>b", "b>c", "c>a", "b>a");
    assertThat(reading.trigrams()).containsExactly("a>b>c", "b>c>a");
    assertThat(reading.nodes()).containsExactly("a", "b", "c", "z");
    assertThat(reading.directed() && reading.weighted()).isTrue();
    assertThat(reading.linesAccountedFor()).isEqualTo(text.lines().count());
  }

  @Test
  void theLastFieldIsACountOnlyOnRequest() {
    Reading counted = read("route;times\na;b;c;2,5\nb;a;4\n", "--paths --path-counts");
    assertThat(counted.edges()).containsExactly("a>b:2.5", "b>c:2.5", "b>a:4");
    assertThat(counted.trigrams()).containsExactly("a>b>c:2.5");
    Reading plain = read("a,b,3\n", "--paths");
    assertThat(plain.edges()).containsExactly("a>b", "b>3");
    assertThat(plain.notices()).contains("--path-counts");
  }

  @Test
  void droppingLoopsJoinsThePathUp() {
    Reading reading = read("a,b,b,b,c\n", "--paths --drop-loops");
    assertThat(reading.trigrams()).containsExactly("a>b>c");
    assertThat(reading.count("self_loop_steps_dropped")).isEqualTo(2);
    assertThat(read("a,b,b\n", "--paths").edges()).containsExactly("a>b", "b>b");
  }

  @Test
  void badPathsAreRefused() {
    assertRefused(() -> read("a,b\na,,c\n", "--paths"), "line 2", "is empty");
    assertRefused(() -> read("a\nb\n", "--paths"), "two or more nodes");
    assertRefused(() -> read("a,b,1\na,b,c\n", "--paths --path-counts"), "line 2", "count");
    assertRefused(() -> read("a,b,-1\n", "--paths --path-counts"), "line 1", "at least 0");
    assertRefused(() -> read("a,b;c\nb;c,d\n", "--paths"), "--delimiter");
    assertRefused(() -> read("a,b\n", "--paths --undirected"), "--undirected does not apply");
    assertRefused(() -> read("a,b\n", "--path-counts"), "--path-counts does not apply");
  }

  @Test
  void aTrigramCountsOnceForEachArcThatItHolds() {
    Reading reading = read("Next,Current,Previous,Weight\nc,b,a,2\nz,z,z,3\n", "--trigrams");
    assertThat(reading.trigrams()).containsExactly("a>b>c:2", "z>z>z:3");
    assertThat(reading.edges()).containsExactly("a>b:2", "b>c:2", "z>z:3");
    assertThat(read("1 2 3 4\n", "--trigrams").trigrams()).containsExactly("1>2>3:4");
    assertThat(read("1 2 3\n", "--trigrams").trigrams()).containsExactly("1>2>3");
    assertRefused(() -> read("1 2\n", "--trigrams"), "line 1", "where 3");
  }
}
