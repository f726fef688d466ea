package io.hitwalk.internal.read.input;

import io.hitwalk.internal.read.Format;
import io.hitwalk.internal.read.ReadOptions;
import io.hitwalk.internal.read.RowType;
import io.hitwalk.internal.read.document.Gml;
import io.hitwalk.internal.read.document.GraphMl;
import io.hitwalk.internal.read.document.Pajek;
import io.hitwalk.internal.read.file.DataFile;
import io.hitwalk.internal.read.file.FileContent;
import io.hitwalk.internal.read.file.FileContent.ContentFunction;
import io.hitwalk.internal.read.file.Sample;
import io.hitwalk.internal.read.file.SizeLimit;
import io.hitwalk.internal.read.matrix.AdjacencyMatrix;
import io.hitwalk.internal.read.rows.FormatReader;
import io.hitwalk.internal.read.rows.RowReader;
import io.hitwalk.internal.read.rows.RowSink;
import io.hitwalk.internal.read.text.AdjacencyListFormat;
import io.hitwalk.internal.read.text.DelimitedFormat;
import io.hitwalk.internal.read.text.Dimacs;
import java.io.IOException;
import java.io.Serializable;
import java.util.List;
import org.apache.hadoop.conf.Configuration;

/** The registry of readers: one case for each {@link Format}. */
final class FormatReaders {
  /** Parses a format that cannot be split, so that one task reads the whole file. */
  private interface WholeFileParser extends Serializable {
    RowReader read(FileContent content, RowSink sink) throws IOException;
  }

  private FormatReaders() {}

  static FormatReader of(
      List<DataFile> files,
      Configuration conf,
      Format format,
      RowType rowType,
      ReadOptions options) {
    ContentFunction<Sample> sampler = part -> FormatGuess.samplePart(part, format, rowType);
    return switch (format) {
      case TEXT, MATRIX_MARKET ->
          DelimitedFormat.of(
              files, conf, options, first -> new DelimitedFormat(first, format, rowType, sampler));
      case ADJLIST, SIF -> new AdjacencyListFormat(format, options, sampler);
      case DIMACS -> FileContent.inspect(files.get(0), conf, options, Dimacs::new);
      case PAJEK -> wholeFile(Pajek::new);
      case MATRIX -> wholeFile(AdjacencyMatrix::read);
      case GML -> wholeFile(Gml::read);
      case GRAPHML -> wholeFile(GraphMl::read);
      case PARQUET, ORC ->
          throw new IllegalArgumentException("Spark itself reads " + format.phrase);
    };
  }

  private static FormatReader wholeFile(WholeFileParser parser) {
    return (content, split, sink) -> {
      content.checkSize(SizeLimit.WHOLE_FILE);
      return parser.read(content, sink);
    };
  }
}
