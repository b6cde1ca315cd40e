package io.github.sinkhorn4j.cli.report;

import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;
import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/** Numbers and labels for people to read, the same in every locale. */
public final class Text {
  private static final int DIGITS = 7;
  private static final int LONGEST_LABEL = 60;

  private Text() {}

  /** Seven significant digits, without trailing zeros. */
  public static String number(double value) {
    return number(value, DIGITS);
  }

  /** This many significant digits, without trailing zeros. */
  public static String number(double value, int digits) {
    return round(value, new MathContext(digits, RoundingMode.HALF_EVEN));
  }

  /** Rounded down, so that it is still a lower bound. */
  public static String lowerBound(double value) {
    return round(value, new MathContext(DIGITS, RoundingMode.FLOOR));
  }

  /** Rounded up, so that it is still an upper bound. */
  public static String upperBound(double value) {
    return round(value, new MathContext(DIGITS, RoundingMode.CEILING));
  }

  private static String round(double value, MathContext context) {
    if (!Double.isFinite(value)) {
      return Double.isNaN(value) ? "unknown" : value > 0 ? "inf" : "-inf";
    }
    BigDecimal rounded = BigDecimal.valueOf(value).round(context).stripTrailingZeros();
    int exponent = rounded.precision() - rounded.scale() - 1;
    return exponent >= -4 && exponent < 10
        ? rounded.toPlainString()
        : rounded.movePointLeft(exponent).stripTrailingZeros().toPlainString() + "e" + exponent;
  }

  /** Such as "1 iteration" or "1,200 iterations". */
  public static String count(long count, String noun) {
    return String.format(Locale.ROOT, "%,d %s%s", count, noun, count == 1 ? "" : "s");
  }

  /** The label of an item, on one short line, or its 0-based number after the noun. */
  public static String label(@Nullable List<String> labels, int index, String noun) {
    return labels == null || labels.get(index).isEmpty()
        ? noun + " " + index
        : shorten(labels.get(index).replaceAll("\\p{Cc}+", " "), LONGEST_LABEL);
  }

  static String shorten(String text, int length) {
    return text.codePointCount(0, text.length()) <= length
        ? text
        : text.substring(0, text.offsetByCodePoints(0, length - 1)) + "…";
  }

  static String escape(String text) {
    return text.replace("&", "&amp;")
        .replace("<", "&lt;")
        .replace(">", "&gt;")
        .replace("\"", "&quot;")
        .replace("'", "&#39;");
  }
}
