package io.hitwalk.internal.read.example;

import io.hitwalk.errors.InvalidInputException;
import io.hitwalk.internal.read.Messages;
import io.hitwalk.internal.read.ParseException;
import java.io.Serializable;
import java.util.Arrays;
import java.util.Locale;
import java.util.function.LongConsumer;
import java.util.stream.LongStream;
import org.apache.commons.lang3.StringUtils;

/**
 * A built-in graph, connected and free of loops and repeats. It is given node by node, so that any
 * range of nodes can be generated apart from the others.
 */
public record Example(long firstNode, long nodes, long edges, Rule rule) {

  /** The length of the largest Java array. */
  private static final long MAX_NODES = Integer.MAX_VALUE - 8;

  /** Catches a mistyped size before any task is planned. */
  private static final long MAX_EDGES = 100_000_000_000L;

  /** Zachary (1977): the friends of members 1 to 34 who have a smaller number. */
  private static final String KARATE =
      ";1;1 2;1 2 3;1;1;1 5 6;1 2 3 4;1 3;3;1 5 6;1;1 4;1 2 3 4;;;6 7;1 2;;1 2;;1 2;;;;24 25;"
          + ";3 24 25;3;24 27;2 9;1 25 26 29;3 9 15 16 19 21 23 24 30 31 32;"
          + "9 10 14 15 16 19 20 21 23 24 27 28 29 30 31 32 33";

  public interface Rule extends Serializable {
    void earlierNeighbours(long node, LongConsumer neighbour);
  }

  public static Example named(String name) {
    String flag = "--example " + Messages.quote(name);
    String[] parts = name.strip().split(":", 2);
    try {
      long[] sizes = parts.length == 1 ? new long[0] : sizes(parts[1]);
      Example example =
          switch (parts[0].toLowerCase(Locale.ROOT)) {
            case "karate" -> karate(sizes);
            case "powerlaw" -> powerLaw(sizes);
            case "grid" -> grid(sizes);
            case "star" -> star(sizes);
            case "cycle" -> cycle(sizes);
            case "complete" -> complete(sizes);
            default ->
                throw new ParseException(
                    "there is no such example. Use karate, powerlaw:NODES,EDGES[,SEED],"
                        + " grid:ROWS,COLS, star:LEAVES, cycle:N or complete:N.");
          };
      require(
          example.nodes <= MAX_NODES && example.edges <= MAX_EDGES,
          "at most %s and %s"
              .formatted(Messages.count(MAX_NODES, "node"), Messages.count(MAX_EDGES, "edge")));
      return example;
    } catch (ParseException failure) {
      throw failure.in(flag);
    } catch (NumberFormatException | ArithmeticException e) {
      throw new InvalidInputException(
          flag + ": a size is too large or not a whole number. Write it like grid:30,40.", e);
    }
  }

  private static long[] sizes(String list) {
    return Arrays.stream(list.split(",", -1)).mapToLong(s -> Long.parseLong(s.strip())).toArray();
  }

  private static void require(boolean met, String form) {
    if (!met) {
      throw new ParseException("the sizes do not fit. Use " + form + ".");
    }
  }

  private static Example karate(long[] sizes) {
    require(sizes.length == 0, "karate, with no sizes");
    return new Example(1, 34, 78, Example::friends);
  }

  private static void friends(long member, LongConsumer out) {
    String friends = KARATE.split(";", -1)[(int) member - 1];
    Arrays.stream(StringUtils.split(friends)).mapToLong(Long::parseLong).forEach(out);
  }

  private static Example powerLaw(long[] sizes) {
    require(sizes.length == 2 || sizes.length == 3, "powerlaw:NODES,EDGES[,SEED]");
    long nodes = sizes[0];
    long edges = sizes[1];
    require(
        nodes >= 2 && edges >= nodes - 1 && edges <= Math.multiplyExact(nodes, nodes - 1) / 2,
        "powerlaw:NODES,EDGES with at least 2 nodes, and from NODES-1 to NODES(NODES-1)/2 edges");
    return new Example(
        0, nodes, edges, new PowerLaw(nodes, edges, sizes.length == 3 ? sizes[2] : 0));
  }

  private static Example grid(long[] sizes) {
    require(
        sizes.length == 2 && Math.min(sizes[0], sizes[1]) >= 1 && Math.max(sizes[0], sizes[1]) >= 2,
        "grid:ROWS,COLS with at least 2 nodes");
    long columns = sizes[1];
    long nodes = Math.multiplyExact(sizes[0], columns);
    Rule aboveAndLeft =
        (node, out) -> {
          if (node >= columns) {
            out.accept(node - columns);
          }
          if (node % columns > 0) {
            out.accept(node - 1);
          }
        };
    return new Example(0, nodes, 2 * nodes - sizes[0] - columns, aboveAndLeft);
  }

  private static Example star(long[] sizes) {
    require(sizes.length == 1 && sizes[0] >= 1, "star:LEAVES with at least 1 leaf");
    Rule hub = (node, out) -> LongStream.range(0, Math.min(node, 1)).forEach(out);
    return new Example(0, Math.addExact(sizes[0], 1), sizes[0], hub);
  }

  private static Example cycle(long[] sizes) {
    require(sizes.length == 1 && sizes[0] >= 3, "cycle:N with N at least 3");
    long nodes = sizes[0];
    Rule ring =
        (node, out) -> {
          if (node > 0) {
            out.accept(node - 1);
          }
          if (node == nodes - 1) {
            out.accept(0);
          }
        };
    return new Example(0, nodes, nodes, ring);
  }

  private static Example complete(long[] sizes) {
    require(sizes.length == 1 && sizes[0] >= 2, "complete:N with N at least 2");
    long edges = Math.multiplyExact(sizes[0], sizes[0] - 1) / 2;
    return new Example(0, sizes[0], edges, (node, out) -> LongStream.range(0, node).forEach(out));
  }
}
