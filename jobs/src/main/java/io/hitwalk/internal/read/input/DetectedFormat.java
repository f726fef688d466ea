package io.hitwalk.internal.read.input;

import io.hitwalk.errors.InvalidInputException;
import io.hitwalk.internal.read.Format;
import io.hitwalk.internal.read.ReadOptions;
import io.hitwalk.internal.read.RowType;
import io.hitwalk.internal.read.file.DataFile;
import io.hitwalk.internal.read.file.FileContent;
import io.hitwalk.internal.read.file.Sample;
import java.io.IOException;
import java.util.List;
import org.apache.hadoop.conf.Configuration;

/** What an input's first file that is not empty shows. See {@link FileContent#members}. */
record DetectedFormat(
    DataFile file, Format format, String compression, String encoding, List<String> members) {
  static DetectedFormat of(
      List<DataFile> files, Configuration conf, RowType rowType, ReadOptions options) {
    DataFile file = files.stream().filter(f -> f.length > 0).findFirst().orElse(files.get(0));
    return FileContent.inspect(
        file, conf, options, content -> of(content, rowType, files.size() == 1));
  }

  private static DetectedFormat of(FileContent content, RowType rowType, boolean alone)
      throws IOException {
    Format format = content.source.length == 0 ? Format.TEXT : FormatGuess.bySignature(content);
    if (format == Format.TEXT) {
      format = FormatGuess.byShape(content, new Sample(content), rowType, alone);
    }
    return new DetectedFormat(
        content.source, format, content.compression, content.charset.name(), content.members());
  }

  /** Refuses a format that cannot hold this type of row, and options that do not apply to it. */
  void check(String path, RowType rowType, ReadOptions options) {
    boolean table = format.isColumnar() && rowType != RowType.PATHS;
    if (rowType != RowType.EDGES && format != Format.TEXT && !table) {
      throw new InvalidInputException(
          path + ": " + rowType.flag + " cannot read " + format.phrase + ". Give delimited text.");
    }
    boolean lists = format == Format.ADJLIST || format == Format.SIF;
    if (format != Format.TEXT && format != Format.MATRIX && !lists) {
      options.refuseTextOptions(format.phrase);
    }
    if (format != Format.TEXT && !format.isColumnar()) {
      options.refuseIdColumns(format.phrase);
    }
    if (lists || format == Format.MATRIX) {
      ReadOptions.refuse(options.weightColumn != null, "--weight-column", format.phrase);
    }
    if (!format.hasNodeAttributes()) {
      ReadOptions.refuse(options.idAttribute != null, "--id-attribute", format.phrase);
    }
  }
}
