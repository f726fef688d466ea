package io.hitwalk.internal.read.input;

import static io.hitwalk.internal.read.input.Reading.assertRefused;
import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.Objects;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Adjacency lists, SIF, DIMACS and Pajek. */
class LineFormatsTest {
  @TempDir Path folder;

  /** A slash ends a line, and a tilde is a tab. */
  private Reading read(String name, String text, String flags) {
    Path file = Reading.write(folder.resolve(name), text.replace('/', '\n').replace('~', '\t'));
    return Reading.of(file, Objects.toString(flags, ""));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          g.adjlist | a b c/b c # a remark/d              |                   | a>b,a>c,b>c       | 4 | false
          g.adjlist | a: b c/b: c                         | --directed        | a>b,a>c,b>c       | 3 | true
          g.txt     | a,b,c/b,c,                          | --format=adjlist  | a>b,a>c,b>c       | 3 | false
          g.adjlist | 1 -> 2 3/2 -> 3                     |                   | 1>2,1>3,2>3       | 3 | false
          g.adjlist | a;1 b;2 c;3/b;2 c;3/c;3             |                   | a;1>b;2,a;1>c;3,b;2>c;3 | 3 | false
          g.adjlist | a b;c d;e/c d;e/e                   |                   | a b>c d,a b>e,c d>e | 3 | false
          g.txt     | #w.py -f/# GMT Mon Jan 5/go from to #x/to from |        | go>from,go>to,go>#x,to>from | 4 | false
          g.sif     | node1 interaction node2/a pp b      |                   | a>b               | 2 | false
          g.sif     | a b 0.5/b c 2                       |                   | a>b,b>c           | 3 | false
          g.txt     | # a remark/*Vertices 3/*Edges 1/1 2 |                   | 1>2               | 3 | false
          g.sif     | a pp b c/d/b pd c                   |                   | a>b,a>c,b>c       | 4 | false
          g.sif     | node a~binds to~node b/c~pp~node a  | --directed        | node a>node b,c>node a | 3 | true
          g.txt     | c roads/p sp 3 2/a 1 2 7/a 2 1 9    |                   | 1>2,2>1           | 3 | true
          g.txt     | p sp 2 2/a 1 2 7/a 2 1 9            | --weight-column=4 | 1>2:7,2>1:9       | 2 | true
          g.col     | p edge 3 2/n 1 5/e 1 2/e 2 3        |                   | 1>2,2>3           | 3 | false
          g.gr      | p tw 3 2/1 2/c between/2 3          |                   | 1>2,2>3           | 3 | false
          g.net     | *Vertices 4/*Arcs/1 2 2.5/2 3 c Red |                   | 1>2:2.5,2>3       | 4 | true
          g.net     | *vertices 3/*Edgeslist/1 2 3/2 3    |                   | 1>2,1>3,2>3       | 3 | false
          g.net     | *Vertices 3/*Arcslist/1 2/*Edges/2 3 |                  | 1>2,2>3,3>2       | 3 | true
          g.net     | *Vertices 2/*Matrix/0 2/3 0         |                   | 1>2:2,2>1:3       | 2 | true
          g.net     | *Vertices 2/1 "a b" 0.1 0.2/2 c/*Edges/1 2 | --id-attribute=label | a b>c   | 2 | false
          g.paj     | *Network n/*Vertices 2/*Arcs/1 2/*Partition p/*Vertices 2/1/1 | | 1>2       | 2 | true
          """)
  void isRead(String name, String text, String flags, String edges, int nodes, boolean directed) {
    Reading reading = read(name, text, flags);
    assertThat(reading.edges()).containsExactlyInAnyOrder(edges.split(","));
    assertThat(reading.nodes()).hasSize(nodes);
    assertThat(reading.directed()).isEqualTo(directed);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          g.sif     | a pp b/b c                       |                      | line 2
          g.adjlist | 1~2,3/2~3,4                      |                      | one id each
          g.adjlist | a~b,c/b~a,c/c~a                  |                      | one id each
          g.adjlist | 1~[2, 3]/2~[1]                   |                      | one id each
          g.adjlist | a: b, c/b: a, c                  | --delimiter=,        | one id each
          g.adjlist | a: b, c/b: a, c                  | --delimiter=whitespace | one id each
          g.adjlist | 1,2,3.0/2,1,/3,1,                |                      | with a point
          g.sif     | a pp b 0.9                       |                      | with a point
          g.sif     | A interaction B DB/a pp b x      |                      | --target-column 3
          g.adjlist | a b                              | --weight-column=3    | --weight-column
          g.gr      | p sp 3 3/a 1 2 1/a 2 3 1         |                      | cut short
          g.gr      | p sp 3 1/a 1 4 1                 |                      | line 2
          g.gr      | p sp 3 1/a 0 1 1                 |                      | line 2
          g.gr      | p sp 3 1/x 1 2                   |                      | no arc
          g.gr      | p sp 3 1/a 1 2                   | --weight-column=4    | no length
          g.gr      | a 1 2 3                          | --format=dimacs      | p sp NODES EDGES
          g.gr      | p sp 99999999999 1/a 1 2 1       |                      | far more than
          g.net     | *Vertices 2/*Arcs/1 3            |                      | line 3
          g.net     | *Vertices 2/*Arcs/1 2 -1         |                      | --unweighted
          g.net     | *Vertices 2/*Matrix/0 1/1        |                      | 2 by 2
          g.net     | *Vertices 2/*Arcs/1 2/*Vertices 2 |                     | second network
          g.net     | *Vertices 2/1 a/2 a/*Arcs/1 2    | --id-attribute=label | a second node
          g.net     | *Vertices 2/1 a/*Arcs/1 2        | --id-attribute=label | has no 'label'
          g.txt     | a b                              | --id-attribute=label | --id-attribute
          """)
  void isRefused(String name, String text, String flags, String cause) {
    assertRefused(() -> read(name, text, flags), cause);
  }

  @Test
  void lengthsAndLabelsThatAreNotUsedGetANotice() {
    assertThat(read("g.gr", "p sp 2 1/a 1 2 7", "").notices()).contains("--weight-column 4");
    assertThat(read("g.net", "*Vertices 2/1 a/2 b/*Arcs/1 2", "").notices())
        .contains("--id-attribute label");
    assertThat(read("g.net", "*Vertices 2/1 1/2 2/*Arcs/1 2", "").notices()).isEmpty();
  }
}
