package io.hitwalk.internal.read;

import io.hitwalk.errors.InvalidInputException;
import java.io.Serializable;
import org.jspecify.annotations.Nullable;

/** What the user said about the input. Null means that the input itself decides. */
public final class ReadOptions implements Serializable {
  private static final long serialVersionUID = 1L;

  public @Nullable String format;

  /** A name, or a position from 1; likewise the next two. */
  public @Nullable String sourceColumn;

  public @Nullable String targetColumn;
  public @Nullable String weightColumn;
  public @Nullable String delimiter;
  public @Nullable String encoding;

  /** The attribute that names the nodes of GML, GraphML or Pajek. */
  public @Nullable String idAttribute;

  public @Nullable Boolean directed;
  public @Nullable Boolean header;
  public boolean unweighted;

  /** Quotation marks are part of the text. */
  public boolean noQuotes;

  /** The last field of a path says how often it was observed. */
  public boolean pathCounts;

  /** The path a, b, b, c is read as a, b, c. */
  public boolean dropLoops;

  /** Refuses what is wrong whatever the input holds. */
  public void validate() {
    if (format != null) {
      Format.named(format);
    }
    if (encoding != null) {
      Encodings.named(encoding);
    }
    if (delimiter != null) {
      Delimiter.named(delimiter);
    }
    if (unweighted && weightColumn != null) {
      throw new InvalidInputException(
          "--unweighted and --weight-column contradict each other. Give one of them.");
    }
    if (idAttribute != null && idAttribute.isBlank()) {
      throw new InvalidInputException("--id-attribute is empty. Name an attribute, such as label.");
    }
    Columns.check("--source-column", sourceColumn);
    Columns.check("--target-column", targetColumn);
    Columns.check("--weight-column", weightColumn);
  }

  public ReadOptions copy() {
    ReadOptions copy = new ReadOptions();
    copy.format = format;
    copy.sourceColumn = sourceColumn;
    copy.targetColumn = targetColumn;
    copy.weightColumn = weightColumn;
    copy.delimiter = delimiter;
    copy.encoding = encoding;
    copy.idAttribute = idAttribute;
    copy.noQuotes = noQuotes;
    copy.directed = directed;
    copy.header = header;
    copy.unweighted = unweighted;
    copy.pathCounts = pathCounts;
    copy.dropLoops = dropLoops;
    return copy;
  }

  /** Whether the user has chosen a column of ids, and so said that the input is an edge list. */
  public boolean namesIdColumns() {
    return sourceColumn != null || targetColumn != null;
  }

  /** The options that also apply to files of targets, sources and pairs. */
  public ReadOptions forIdFiles() {
    ReadOptions options = new ReadOptions();
    options.encoding = encoding;
    options.noQuotes = noQuotes;
    return options;
  }

  /** Refuses the options that only delimited text has, for input that is {@code what}. */
  public void refuseTextOptions(String what) {
    refuse(delimiter != null, "--delimiter", what);
    refuse(header != null, Boolean.TRUE.equals(header) ? "--header" : "--no-header", what);
  }

  /** Refuses a choice of the columns that hold ids, for input that is {@code what}. */
  public void refuseIdColumns(String what) {
    refuse(sourceColumn != null, "--source-column", what);
    refuse(targetColumn != null, "--target-column", what);
  }

  public static void refuse(boolean given, String flag, String what) {
    if (given) {
      throw new InvalidInputException(flag + " does not apply to " + what + ". Leave it out.");
    }
  }
}
