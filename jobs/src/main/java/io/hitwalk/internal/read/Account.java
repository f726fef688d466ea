package io.hitwalk.internal.read;

import io.hitwalk.errors.InvalidInputException;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;

/**
 * What is said about an input. A reader enters what it knows beforehand, and {@link #settle} adds
 * what only the whole of the input can show.
 */
final class Account {
  final Shape shape;
  final Map<String, Object> facts = new LinkedHashMap<>();
  final List<String> notices = new ArrayList<>();
  IdType idType = IdType.TEXT;
  boolean directed;

  /** Whether the input itself says that each row stands for an arc both ways. */
  boolean oneRowForTwoArcs;

  boolean weighted;

  /** Where the weights are, if there are any. */
  String weightSource = "the file";

  private final String source;
  private final ReadOptions options;

  Account(String source, String format, Shape shape, ReadOptions options) {
    this.source = source;
    this.shape = shape;
    this.options = options;
    facts.put("source", source);
    facts.put("format", format);
  }

  /** Tells how many lines had a mark and where the first was, if any had it. */
  void notice(Ledger ledger, Mark mark, String what, String remedy) {
    if (ledger.has(mark)) {
      String lines = Words.count(ledger.count(mark), "line");
      notices.add(what + ": " + lines + ", the first at " + ledger.first(mark) + "." + remedy);
    }
  }

  /** Makes the input, or frees the scan and throws if its rows do not agree with each other. */
  Input settle(Scan scan, Consumer<Ledger> readersPart) {
    try {
      Ledger ledger = scan.ledger;
      notices.addAll(ledger.notices);
      readersPart.accept(ledger);
      if (scan.receipts.stream().allMatch(r -> r.edgeRows == 0)) {
        throw empty(source, shape);
      }
      settleDirection(ledger);
      settleWeights(ledger);
      facts.put("rows", ledger.count(Mark.ROW));
      facts.put("directed", directed);
      facts.put("weighted", weighted);
      facts.put("id_type", idType.dataType().simpleString());
      if (ledger.has(Mark.DECLARED_NODE)) {
        facts.put("declared_nodes", ledger.count(Mark.DECLARED_NODE));
      }
      return new Input(scan, this);
    } catch (InvalidInputException e) {
      scan.close();
      throw e;
    }
  }

  static InvalidInputException empty(String source, Shape shape) {
    String missing =
        switch (shape) {
          case EDGES -> "edges";
          case PAIRS -> "pairs";
          case TRIGRAMS -> "trigrams";
          case PATHS -> "path of two or more nodes";
        };
    return new InvalidInputException(
        source + " is empty: it holds no " + missing + ". Check that it is the input you meant.");
  }

  private void settleDirection(Ledger ledger) {
    if (shape != Shape.EDGES) {
      directed = true;
      return;
    }
    directed = options.directed != null ? options.directed : ledger.has(Mark.DIRECTED);
    if (options.directed == null && directed && ledger.has(Mark.OTHER_TYPE)) {
      throw new InvalidInputException(
          ledger.first(Mark.OTHER_TYPE)
              + ": the Type is neither Directed nor Undirected, though other rows say Directed."
              + " Mend it, or pass --directed or --undirected.");
    }
    oneRowForTwoArcs = !directed && ledger.has(Mark.UNDIRECTED);
    if (directed && ledger.has(Mark.UNDIRECTED)) {
      facts.put("rows_read_as_two_arcs", ledger.count(Mark.UNDIRECTED));
      notices.add(
          "The graph is directed, but declares "
              + Words.count(ledger.count(Mark.UNDIRECTED), "edge")
              + " undirected: each gives an arc both ways.");
    }
    if (!directed && ledger.has(Mark.DIRECTED)) {
      notices.add("The input declares directed edges; --undirected overrides that.");
    }
  }

  private void settleWeights(Ledger ledger) {
    weighted = shape != Shape.EDGES || ledger.has(Mark.WEIGHTED);
    if (!ledger.example(Mark.WEIGHTED).isEmpty()) {
      weightSource = "the attribute " + Words.quote(ledger.example(Mark.WEIGHTED));
    }
    if (!weighted && options.weightColumn != null && ledger.has(Mark.UNWEIGHTED)) {
      String others = ledger.example(Mark.IGNORED_ATTRIBUTES);
      throw new InvalidInputException(
          source
              + ": --weight-column "
              + Words.quote(options.weightColumn)
              + " is no attribute of its edges. They have "
              + (others.isEmpty() ? "none" : Words.list(List.of(others.split(", ", -1))))
              + ".");
    }
    if (ledger.has(Mark.IGNORED_ATTRIBUTES)) {
      notices.add(
          "Attributes of edges were ignored in "
              + ledger.first(Mark.IGNORED_ATTRIBUTES)
              + ". To use one as weights, pass --weight-column with its name.");
    }
    if (ledger.has(Mark.WEIGHTED) && ledger.has(Mark.UNWEIGHTED)) {
      throw new InvalidInputException(
          ledger.first(Mark.UNWEIGHTED)
              + ": the weight is missing, though there is one at "
              + ledger.first(Mark.WEIGHTED)
              + ". Give every edge a weight, or pass --unweighted.");
    }
    Weights.checkDecimalSigns(ledger);
    if (ledger.has(Mark.DECIMAL_COMMA)) {
      facts.put("decimal_comma", true);
    }
  }
}
