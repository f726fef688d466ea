package io.hitwalk.internal.read;

import java.util.Set;
import java.util.regex.Pattern;

/** Tells what the text of a cell is: a number, a whole number or a missing value. */
public final class Cells {
  private static final Pattern INTEGER = Pattern.compile("[+-]?\\d+");

  private static final Set<String> NO_VALUE =
      Set.of("", "na", "n/a", "nan", "null", "none", "\\n", "inf", "-inf", "infinity", "-", "?");

  /** How far rounded probabilities may be from adding up to 1. */
  public static final double SUM_TOLERANCE = 0.02;

  private Cells() {}

  public static boolean isNearOne(double sum) {
    return Math.abs(sum - 1) <= SUM_TOLERANCE;
  }

  /** The value of a decimal number, or NaN. Java's own forms, such as 1f and 0x1p3, give NaN. */
  public static double number(String text) {
    for (int i = 0; i < text.length(); i++) {
      char c = text.charAt(i);
      if ((c < '0' || c > '9') && ".,+-eE".indexOf(c) < 0) {
        return Double.NaN;
      }
    }
    try {
      return Double.parseDouble(text.replace(',', '.'));
    } catch (NumberFormatException notANumber) {
      return Double.NaN;
    }
  }

  public static boolean isNumber(String text) {
    return !Double.isNaN(number(text));
  }

  public static boolean isInteger(String text) {
    return INTEGER.matcher(text).matches();
  }

  /** Whether a cell is one of the ways to write that there is no number. */
  public static boolean isNoValue(String cell) {
    return NO_VALUE.contains(Columns.fold(cell));
  }
}
