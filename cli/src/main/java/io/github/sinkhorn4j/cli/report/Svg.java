package io.github.sinkhorn4j.cli.report;

import java.util.Locale;

/** A drawing under construction. Colours and fonts come from the page's style sheet. */
final class Svg {
  private final StringBuilder markup = new StringBuilder();

  Svg(int width, int height, String description) {
    add(
        "<svg viewBox=\"0 0 %d %d\" role=\"img\" aria-label=\"%s\">",
        width, height, Text.escape(description));
  }

  /** Appends markup. Any text among the arguments must have been escaped. */
  void add(String format, Object... arguments) {
    markup.append(String.format(Locale.ROOT, format, arguments));
  }

  void line(String style, double x1, double y1, double x2, double y2) {
    add("<path class=\"%s\" d=\"M%.1f %.1fL%.1f %.1f\"/>", style, x1, y1, x2, y2);
  }

  void text(String style, double x, double y, String text) {
    add("<text class=\"%s\" x=\"%.1f\" y=\"%.1f\">%s</text>", style, x, y, Text.escape(text));
  }

  String finish() {
    return markup + "</svg>";
  }
}
