package io.hitwalk.internal.read.input;

import io.hitwalk.internal.read.Format;
import io.hitwalk.internal.read.ReadOptions;
import io.hitwalk.internal.read.RowType;
import io.hitwalk.internal.read.document.Gml;
import io.hitwalk.internal.read.document.GraphMl;
import io.hitwalk.internal.read.document.Pajek;
import io.hitwalk.internal.read.file.DataFile;
import io.hitwalk.internal.read.file.FileContent;
import io.hitwalk.internal.read.file.Sample;
import io.hitwalk.internal.read.file.SizeLimit;
import io.hitwalk.internal.read.matrix.AdjacencyMatrix;
import io.hitwalk.internal.read.rows.FormatReader;
import io.hitwalk.internal.read.rows.LineFormat;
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
    RowReader read(DataFile file, Configuration conf, ReadOptions options, RowSink sink)
        throws IOException;
  }

  private FormatReaders() {}

  static FormatReader of(
      List<DataFile> files,
      Configuration conf,
      Format format,
      RowType rowType,
      ReadOptions options) {
    DataFile file = files.get(0);
    LineFormat.Sampler sampler =
        (part, hadoop) -> DetectedFormat.samplePart(part, hadoop, format, rowType, options);
    return switch (format) {
      case TEXT, MATRIX_MARKET ->
          DelimitedFormat.of(files, conf, format, rowType, options, sampler);
      case ADJLIST, SIF -> new AdjacencyListFormat(format, options, sampler);
      case DIMACS ->
          file.attempt(() -> new Dimacs(Sample.of(file, conf, options), file.name, options));
      case PAJEK -> wholeFile(Pajek::read, options);
      case MATRIX -> wholeFile(AdjacencyMatrix::read, options);
      case GML -> wholeFile(Gml::read, options);
      case GRAPHML -> wholeFile(GraphMl::read, options);
      case PARQUET, ORC ->
          throw new IllegalArgumentException("Spark itself reads " + format.phrase);
    };
  }

  private static FormatReader wholeFile(WholeFileParser parser, ReadOptions options) {
    return (split, conf, sink) -> {
      FileContent.checkSize(split.file, conf, options, SizeLimit.WHOLE_FILE);
      return parser.read(split.file, conf, options, sink);
    };
  }
}
