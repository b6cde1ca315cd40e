package io.github.sinkhorn4j.cli.io;

import io.github.sinkhorn4j.cli.io.Column.Kind;
import io.github.sinkhorn4j.cli.io.HeaderFinder.Header;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The shape of a text table, worked out from its first lines.
 *
 * @param header its names, and where its rows start
 * @param columns every column, in the file's order
 * @param rows the rows among the first lines
 */
record Layout(Header header, List<Column> columns, List<Line> rows) {
  /** A column is text only if its words outnumber its numbers by this factor. */
  private static final int WORDS_PER_NUMBER = 3;

  static Layout of(
      String file,
      List<Line> sample,
      Content content,
      char separator,
      @Nullable Boolean hasHeader) {
    if (sample.stream().allMatch(line -> line.countNumbers() == 0 || isRemark(line))) {
      throw noNumbers(file, sample);
    }
    HeaderFinder finder = new HeaderFinder(sample, content, separator);
    Header header = finder.find(hasHeader);
    List<Line> below = sample.stream().filter(l -> l.number() >= header.firstLine()).toList();
    List<Line> plain = below.stream().filter(line -> !line.isComment()).toList();
    List<Line> rows = plain.isEmpty() ? below : plain;
    int width = header.names().isEmpty() ? finder.width() : header.names().size();
    List<Column> columns = new ArrayList<>();
    for (int index = 0; index < width; index++) {
      String name = header.names().isEmpty() ? "" : header.names().get(index);
      boolean leading = columns.isEmpty() || columns.get(index - 1).kind() == Kind.EMPTY;
      Kind kind = kindOf(rows, index, name);
      if (kind == Kind.EMPTY && header.names().isEmpty() && (!leading || rows.size() == 1)) {
        kind = Kind.NUMBERS;
      } else if (kind != Kind.EMPTY
          && (leading || kind == Kind.TEXT)
          && name.isEmpty()
          && !header.names().isEmpty()) {
        kind = Kind.INDEX;
      } else if (kind == Kind.TEXT && name.isEmpty() && !leading && rows.size() == 1) {
        kind = Kind.NUMBERS;
      }
      columns.add(new Column(index, name, kind));
    }
    return new Layout(header, columns, rows);
  }

  /** A comment for certain, unlike a row whose label is #12. */
  static boolean isRemark(Line line) {
    return line.isComment() && (line.width() == 1 || line.text(0).matches("(?s)#+(\\s.*)?"));
  }

  private static FileException noNumbers(String file, List<Line> sample) {
    List<Line> lines = sample.stream().filter(line -> !line.isComment()).toList();
    if (lines.isEmpty()) {
      return new FileException(file, "the file is empty: it has no rows");
    } else if (lines.size() == 1) {
      return new FileException(
          file + ", line " + lines.get(0).number(),
          "there are no rows of numbers, only one line that ends in "
              + FileException.quote(lines.get(0).text(lines.get(0).width() - 1)));
    }
    Line line = lines.get(1);
    return new FileException(
        file + ", line " + line.number() + ", column " + line.width(),
        FileException.quote(line.text(line.width() - 1))
            + " is not a number, and no row has any numbers");
  }

  private static Kind kindOf(List<Line> rows, int index, String name) {
    int numbers = 0;
    int words = 0;
    int missing = 0;
    for (Line row : rows) {
      if (row.isEmpty(index)) {
        continue;
      } else if (row.isNumber(index) || Names.isDecoratedNumber(row.text(index))) {
        numbers++;
      } else if (Names.isMissingValue(row.text(index))) {
        missing++;
      } else {
        words++;
      }
    }
    if (numbers + words + missing == 0 && name.isEmpty()) {
      return Kind.EMPTY;
    } else if (numbers > 0 && words == 0) {
      return Kind.NUMBERS;
    } else if (Names.isIdentifier(name) || Names.isRemark(name)) {
      return Kind.TEXT;
    }
    boolean namedForNumbers = Names.isCoordinate(name) || Names.isWeight(name);
    return words > WORDS_PER_NUMBER * numbers && !namedForNumbers ? Kind.TEXT : Kind.NUMBERS;
  }
}
