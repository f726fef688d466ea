package io.hitwalk.internal.read.matrix;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import io.hitwalk.internal.read.Messages;
import io.hitwalk.internal.read.ParseException;
import io.hitwalk.internal.read.PythonDict;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** One array in NumPy's .npy format: a header that is a Python dictionary, and then raw values. */
public final class NpyArray {
  public static final String SIGNATURE = "\223NUMPY";

  private static final Pattern TYPE =
      Pattern.compile("['\"]([<>|=])([iu][1248]|b1|f[48]|[SU]\\d{1,2})['\"]");
  private static final Pattern LENGTH = Pattern.compile("\\d{1,9}+");

  /** The length along each axis; none for a single value. */
  final int[] shape;

  final int size;
  private final String name;
  private final ByteBuffer values;
  private final char kind;
  private final int width;
  private final boolean columnMajor;

  NpyArray(String name, byte[] bytes) {
    this.name = name;
    // After the signature come the version, and the header's length: 2 bytes in version 1, else 4.
    if (bytes.length < 12 || !new String(bytes, 0, 6, ISO_8859_1).equals(SIGNATURE)) {
      throw damaged("is no NumPy array");
    }
    ByteBuffer file = ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN);
    int from = bytes[6] == 1 ? 10 : 12;
    int length = bytes[6] == 1 ? file.getChar(8) : file.getInt(8);
    Map<String, String> header =
        length < 0 || length > bytes.length - from
            ? null
            : PythonDict.parse(new String(bytes, from, length, ISO_8859_1).strip());
    if (header == null || !header.containsKey("shape") || !header.containsKey("descr")) {
      throw damaged("has no valid header");
    }
    Matcher type = TYPE.matcher(header.get("descr"));
    if (!type.matches()) {
      throw new ParseException(
          "%s has the type %s. Convert the matrix with astype(float), and save it again."
              .formatted(name, Messages.quote(header.get("descr"))));
    }
    kind = type.group(2).charAt(0);
    width = Integer.parseInt(type.group(2).substring(1)) * (kind == 'U' ? 4 : 1);
    columnMajor = "True".equals(header.get("fortran_order"));
    Matcher lengths = LENGTH.matcher(header.get("shape"));
    shape = lengths.results().mapToInt(m -> Integer.parseInt(m.group())).toArray();
    values = file.slice(from + length, bytes.length - from - length);
    values.order(type.group(1).equals(">") ? ByteOrder.BIG_ENDIAN : ByteOrder.LITTLE_ENDIAN);
    double count = Arrays.stream(shape).asDoubleStream().reduce(1, (a, b) -> a * b);
    if (width == 0 || count * width != values.capacity()) {
      throw damaged("is not as long as its header says");
    }
    size = (int) count;
  }

  ParseException damaged(String what) {
    return new ParseException(
        name + " " + what + ". Save the matrix again with scipy.sparse.save_npz.");
  }

  /** A single string of ASCII characters. */
  String text() {
    return ISO_8859_1.decode(values.duplicate()).toString().replace("\0", "");
  }

  /** The value at a position, with the last axis counting fastest. */
  double number(int position) {
    if (kind == 'f') {
      return width == 4 ? values.getFloat(offset(position)) : values.getDouble(offset(position));
    }
    long whole = whole(position);
    return kind == 'u' && whole < 0 ? whole + 0x1p64 : (double) whole;
  }

  long whole(int position) {
    if (kind != 'i' && kind != 'u' && kind != 'b') {
      throw damaged("does not hold whole numbers");
    }
    int at = offset(position);
    long signed =
        switch (width) {
          case 1 -> values.get(at);
          case 2 -> values.getShort(at);
          case 4 -> values.getInt(at);
          default -> values.getLong(at);
        };
    return kind == 'i' ? signed : signed & (-1L >>> (64 - 8 * width));
  }

  private int offset(int position) {
    if (position >= size) {
      throw damaged("is too short");
    }
    if (!columnMajor) {
      return position * width;
    }
    int stored = 0;
    for (int axis = shape.length - 1, rest = position; axis >= 0; rest /= shape[axis--]) {
      stored = stored * shape[axis] + rest % shape[axis];
    }
    return stored * width;
  }
}
