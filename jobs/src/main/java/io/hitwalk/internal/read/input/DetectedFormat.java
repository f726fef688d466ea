package io.hitwalk.internal.read.input;

import io.hitwalk.errors.InvalidInputException;
import io.hitwalk.internal.read.Delimiter;
import io.hitwalk.internal.read.Format;
import io.hitwalk.internal.read.ParseException;
import io.hitwalk.internal.read.ReadOptions;
import io.hitwalk.internal.read.RowType;
import io.hitwalk.internal.read.file.DataFile;
import io.hitwalk.internal.read.file.FileContent;
import io.hitwalk.internal.read.file.Sample;
import java.io.IOException;
import java.util.List;
import org.apache.hadoop.conf.Configuration;

/**
 * The format, compression and encoding of an input's first file that is not empty.
 *
 * @param members the members of a zip, starting with the one that is read; otherwise empty
 */
record DetectedFormat(
    DataFile file, Format format, String compression, String encoding, List<String> members) {
  static DetectedFormat of(
      List<DataFile> files, Configuration conf, RowType rowType, ReadOptions options) {
    DataFile file = files.stream().filter(f -> f.length > 0).findFirst().orElse(files.get(0));
    return file.attempt(
        () -> {
          try (FileContent content = FileContent.open(file, conf, options)) {
            Format format =
                file.length == 0 ? Format.TEXT : FormatGuess.bySignature(content, options.format);
            if (format == Format.TEXT) {
              Sample sample = new Sample(content, options);
              format = FormatGuess.byShape(content, sample, rowType, options, files.size() == 1);
            }
            return new DetectedFormat(
                file, format, content.compression, content.charset.name(), content.members());
          }
        });
  }

  /**
   * Samples one of an input's files, and refuses it if its format differs from the first file's.
   */
  static Sample samplePart(
      DataFile file, Configuration conf, Format format, RowType rowType, ReadOptions options)
      throws IOException {
    try (FileContent content = FileContent.open(file, conf, options)) {
      Format found = FormatGuess.bySignature(content, options.format);
      if (found == Format.TEXT || found == format) {
        Sample sample = new Sample(content, options);
        found =
            found == Format.TEXT
                ? FormatGuess.byShape(content, sample, rowType, options, false)
                : found;
        if (found == format || sample.rows(Delimiter.BLANKS).isEmpty()) {
          return sample;
        }
      }
      throw new ParseException(
          "its format is %s, but that of the other files is %s. Choose the files with a glob."
              .formatted(found.label, format.label));
    }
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
