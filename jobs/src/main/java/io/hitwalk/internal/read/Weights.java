package io.hitwalk.internal.read;

import io.hitwalk.errors.InvalidInputException;
import java.util.regex.Pattern;

/** Reads and checks weights and counts. */
final class Weights {
  private static final Pattern THOUSANDS = Pattern.compile("\\+?[1-9]\\d{0,2},\\d{3}");
  private static final Pattern NONZERO = Pattern.compile("[^eE]*[1-9]");

  private Weights() {}

  /**
   * Reads a decimal number with a point or a comma, and notes which in the tally.
   *
   * @param commaIsDecimal whether the file's style settles that 1,234 is less than 2
   */
  static double parse(String text, boolean commaIsDecimal, Tally tally) {
    if (text.isEmpty()) {
      throw missing();
    }
    double weight = number(text);
    if (Double.isNaN(weight)) {
      throw new Fault(
          "the weight "
              + Words.quote(text)
              + " is not a finite number. Write it like 1234.5, with no unit or thousands"
              + " separator, or pass --unweighted.");
    }
    if (weight == 0 && NONZERO.matcher(text).lookingAt()) {
      throw new Fault(
          "the weight " + Words.quote(text) + " is too small for a double. Rescale the weights.");
    }
    if (text.indexOf(',') >= 0) {
      boolean doubtful = !commaIsDecimal && THOUSANDS.matcher(text).matches();
      tally.note(doubtful ? Mark.DOUBTFUL_COMMA : Mark.DECIMAL_COMMA, text);
    } else if (text.indexOf('.') >= 0) {
      tally.note(Mark.DECIMAL_POINT, text);
    }
    return weight >= 0 && Double.isFinite(weight) ? weight + 0.0 : refuse(weight, text);
  }

  /** The same for a field of the current line, with no string made for a whole number. */
  static double parse(Fields fields, int field, boolean commaIsDecimal, Tally tally) {
    long whole = fields.digits(field);
    return whole != Fields.NOT_DIGITS
        ? (double) whole
        : parse(fields.text(field), commaIsDecimal, tally);
  }

  /** The value of a decimal number, or NaN. Java's own forms, such as 1f and 0x1p3, are not. */
  static double number(String text) {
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

  static boolean isNumber(String text) {
    return !Double.isNaN(number(text));
  }

  static double check(double weight) {
    return weight >= 0 && Double.isFinite(weight)
        ? weight + 0.0
        : refuse(weight, Double.toString(weight));
  }

  private static double refuse(double weight, String text) {
    throw new Fault(
        "the weight "
            + Words.quote(text)
            + (weight < 0 ? " is negative" : " is not a finite number")
            + ". Weights are finite and at least 0: mend the row, or ignore weights"
            + " (--unweighted, and no --weight-column).");
  }

  static Fault missing() {
    return new Fault("the weight is missing. Fill it in, or pass --unweighted.");
  }

  /** Refuses an input in which a comma or a point may be parting thousands. */
  static void checkDecimalSigns(Ledger ledger) {
    if (ledger.has(Mark.DOUBTFUL_COMMA) && !ledger.has(Mark.DECIMAL_COMMA)) {
      throw new InvalidInputException(
          ledger.first(Mark.DOUBTFUL_COMMA)
              + ": the weight's comma may be a decimal comma or a thousands separator. Save the"
              + " weights with a decimal point and no thousands separator.");
    }
    if (ledger.has(Mark.DECIMAL_COMMA) && ledger.has(Mark.DECIMAL_POINT)) {
      throw new InvalidInputException(
          ledger.first(Mark.DECIMAL_POINT)
              + ": this weight has a point, but the one at "
              + ledger.first(Mark.DECIMAL_COMMA)
              + " has a comma, so one may be a thousands separator. Save the weights with one"
              + " decimal sign and no thousands separator.");
    }
  }
}
