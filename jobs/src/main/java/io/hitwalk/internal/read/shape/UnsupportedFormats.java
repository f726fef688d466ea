package io.hitwalk.internal.read.shape;

import io.hitwalk.internal.read.Cells;
import io.hitwalk.internal.read.Delimiter;
import io.hitwalk.internal.read.ParseException;
import io.hitwalk.internal.read.file.FileContent;
import io.hitwalk.internal.read.file.Records;
import io.hitwalk.internal.read.file.Sample;
import io.hitwalk.internal.read.file.Sample.Line;
import io.hitwalk.internal.read.file.Sample.Row;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Predicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.apache.commons.lang3.StringUtils;

/** Refuses the formats that hitwalk does not read, but that would parse as edge lists. */
public final class UnsupportedFormats {
  private static final Pattern LGL_SOURCE = Pattern.compile("#\\h+(\\S+)");

  /**
   * An edge list whose comments name each source would be nearly all self-loops if read as LGL. So
   * LGL must have more than this many rows for each loop.
   */
  private static final int ROWS_PER_LOOP = 5;

  private static final String OVERRIDE =
      " If it is an edge list already, pass --source-column and --target-column.";

  private UnsupportedFormats() {}

  public static void refuse(FileContent content, Sample sample) {
    List<Row> rows = sample.rows(Delimiter.BLANKS, Records.Kind.PLAIN);
    if (isLgl(content, sample, rows)) {
      throw new ParseException(
          "this is LGL, in which a line such as '# a' names the source of the rows below it, and"
              + " hitwalk does not read that. Write it as an edge list, as igraph's write_ncol does."
              + OVERRIDE);
    }
    if (isMetis(content, sample, rows)) {
      throw new ParseException(
          "this is METIS, in which line i lists the neighbours of node i, and hitwalk does not read"
              + " that. Write it as an edge list."
              + OVERRIDE);
    }
  }

  /** In LGL each comment names a source, and the rows below it name that source's neighbours. */
  private static boolean isLgl(FileContent content, Sample sample, List<Row> rows) {
    TreeMap<Integer, String> sources = new TreeMap<>();
    for (Line comment : sample.comments) {
      Matcher source = LGL_SOURCE.matcher(comment.text());
      if (!source.matches()) {
        return false;
      }
      sources.put(comment.number(), source.group(1));
    }
    if (!sources.containsKey(sample.first.number())
        || rows.stream().anyMatch(row -> row.cells().size() > 2)) {
      return false;
    }
    if (content.hasSuffix("lgl")) {
      return true;
    }
    Predicate<String> isDelimited = text -> StringUtils.containsAny(text, ",;|");
    if (sources.values().stream().noneMatch(isDelimited)
        && 2 * rows.stream().map(row -> row.cell(0)).filter(isDelimited).count() > rows.size()) {
      // Each row is an edge already.
      return false;
    }
    Set<String> named = new HashSet<>(sources.values());
    List<List<String>> edges =
        rows.stream()
            .map(row -> List.of(sources.floorEntry(row.line()).getValue(), row.cell(0)))
            .toList();
    long loops = edges.stream().filter(edge -> edge.get(0).equals(edge.get(1))).count();
    boolean weightsOrNothing =
        rows.stream().allMatch(row -> row.cell(1).isEmpty() || Cells.isNumber(row.cell(1)));
    boolean bipartite =
        sources.size() > 2 && rows.stream().noneMatch(row -> Cells.isNumber(row.cell(0)));
    return weightsOrNothing
        && ROWS_PER_LOOP * loops < rows.size()
        && new HashSet<>(edges).size() == edges.size()
        && sources.size() > 1
        && (bipartite || rows.stream().anyMatch(row -> named.contains(row.cell(0))));
  }

  /** In METIS the first row is "nodes edges [fmt [ncon]]", and a line follows for each node. */
  private static boolean isMetis(FileContent content, Sample sample, List<Row> rows) {
    int counts = rows.size() < 2 ? 0 : rows.get(0).cells().size();
    Stream<String> cells = rows.stream().flatMap(row -> row.cells().stream());
    if (counts < 2 || counts > 4 || !cells.allMatch(cell -> cell.matches("\\d{1,18}"))) {
      return false;
    }
    if (content.hasSuffix("metis")) {
      return true;
    }
    long nodes = Long.parseLong(rows.get(0).cell(0));
    List<Row> lists = rows.subList(1, rows.size());
    int lines = lists.get(lists.size() - 1).line() - rows.get(0).line();
    boolean counted = sample.isWholeFile ? lists.size() <= nodes && nodes <= lines : nodes >= lines;
    long sources = lists.stream().map(row -> row.cell(0)).distinct().count();
    boolean uneven =
        lists.stream().map(Row::width).distinct().count() > (sample.isWholeFile ? 1 : 2);
    // In an adjacency list each line starts with a node of its own.
    if (uneven) {
      return counted && (sample.isWholeFile || sources < lists.size());
    }
    double edges = Long.parseLong(rows.get(0).cell(1));
    return counted && 2 * edges == (double) nodes * lists.get(0).width() && areMutual(lists);
  }

  /** Whether line i lists j only where line j lists i, as far as the rows go. */
  private static boolean areMutual(List<Row> lists) {
    int mutual = 0;
    for (int i = 1; i <= lists.size(); i++) {
      for (String cell : lists.get(i - 1).cells()) {
        long j = Long.parseLong(cell);
        if (j >= 1 && j <= lists.size()) {
          if (j == i || !lists.get((int) j - 1).cells().contains(Integer.toString(i))) {
            return false;
          }
          mutual++;
        }
      }
    }
    return mutual > 0;
  }
}
