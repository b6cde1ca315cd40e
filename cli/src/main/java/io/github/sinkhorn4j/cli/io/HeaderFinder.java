package io.github.sinkhorn4j.cli.io;

import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntPredicate;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Tells the titles, the header and the rows apart in the first lines of a table. */
final class HeaderFinder {
  /** With this many decimals below it, a row 0,1,2 is pandas' default header and not data. */
  private static final int CONVINCING_DECIMALS = 20;

  /**
   * Where a table starts.
   *
   * @param names the header, with an empty name added over R's row names; empty without a header
   * @param firstLine the first line of the file that may hold a row
   * @param remark a doubt to pass on to the user, or empty
   */
  record Header(List<String> names, long firstLine, String remark) {}

  private final List<Line> all;
  private final List<Line> lines;
  private final Content content;
  private final boolean spaced;
  private final int width;
  private final int[] numeric;

  /** The sample must have a line with a number. */
  HeaderFinder(List<Line> sample, Content content, char separator) {
    this.all = sample;
    this.content = content;
    this.spaced = separator == ' ';
    List<Line> plain = sample.stream().filter(line -> !line.isComment()).toList();
    lines = plain.stream().anyMatch(line -> line.countNumbers() > 0) ? plain : sample;
    List<Line> rows = lines.stream().filter(line -> line.countNumbers() > 0).toList();
    width = commonestWidth(rows, lines);
    List<Line> full = rows.stream().filter(line -> line.width() == width).toList();
    List<Line> body = full.subList(full.size() > 1 ? 1 : 0, Math.min(full.size(), 50));
    numeric =
        IntStream.range(0, width)
            .filter(c -> 2 * body.stream().filter(row -> row.isNumber(c)).count() >= body.size())
            .toArray();
  }

  /** A tie goes to the width of a possible header, or else to that of the first row. */
  private static int commonestWidth(List<Line> rows, List<Line> lines) {
    Map<Integer, Double> counts = new LinkedHashMap<>();
    rows.forEach(row -> counts.merge(row.width(), 1.0, Double::sum));
    lines.stream()
        .filter(line -> line.countNumbers() == 0)
        .map(Line::width)
        .distinct()
        .forEach(width -> counts.computeIfPresent(width, (ignored, count) -> count + 0.5));
    return Collections.max(counts.entrySet(), Map.Entry.comparingByValue()).getKey();
  }

  Header find(@Nullable Boolean stated) {
    int firstClean =
        indexOf(line -> line.width() == width && count(line::isNumber) == numeric.length);
    int firstNumber = indexOf(line -> line.countNumbers() > 0);
    if (Boolean.FALSE.equals(stated)) {
      return new Header(List.of(), lines.get(0).number(), "");
    }
    int last = Math.min(firstClean, lines.size() - 1);
    for (int i = last; i >= 0; i--) {
      if (isNames(lines.get(i), i) && !(i > 0 && isSecondRowOfHeader(i))) {
        return headerAt(lines.get(i), i);
      }
    }
    int firstFull = indexOf(line -> line.width() == width && line.countNumbers() > 0);
    List<Line> below = lines.subList(firstFull + 1, lines.size());
    if (!below.isEmpty() && isNumericHeader(lines.get(firstFull), below)) {
      return headerAt(lines.get(firstFull), firstFull);
    }
    Line first = lines.get(firstNumber);
    if (Boolean.TRUE.equals(stated)) {
      return headerAt(first, firstNumber);
    }
    while (firstNumber > 0
        && (isBrokenRow(lines.get(firstNumber - 1))
            || hasGapsForValues(lines.get(firstNumber - 1)))) {
      first = lines.get(--firstNumber);
    }
    boolean doubtful =
        content == Content.POINTS
            && width > 2
            && countsUp(first, 0, width)
            && first.text(0).equals("0");
    String remark = "";
    if (firstNumber > 0) {
      remark = "line " + lines.get(firstNumber - 1).number() + " taken for a title";
    }
    List<String> names = commentedHeader(first);
    long start = firstNumber > 0 ? lines.get(firstNumber - 1).number() + 1 : 1;
    if (doubtful && names.isEmpty()) {
      remark = "line " + first.number() + " taken for data (--header if it holds names)";
    }
    return new Header(names, start, remark);
  }

  private int indexOf(Predicate<Line> test) {
    int index = 0;
    while (index < lines.size() && !test.test(lines.get(index))) {
      index++;
    }
    return index;
  }

  private long count(IntPredicate test) {
    return IntStream.of(numeric).filter(test).count();
  }

  private static boolean isWord(Line line, int cell) {
    return !line.isEmpty(cell)
        && !line.isNumber(cell)
        && !Names.isMissingValue(line.text(cell))
        && !Names.isDecoratedNumber(line.text(cell));
  }

  private static boolean hasFamiliarName(Line line) {
    return IntStream.range(0, line.width()).anyMatch(cell -> Names.isFamiliar(line.text(cell)));
  }

  private boolean isNames(Line line, int index) {
    if (line.width() == width) {
      long words = count(cell -> isWord(line, cell));
      return words > count(line::isNumber) && words >= count(line::isEmpty) - 1;
    } else if (line.countNumbers() > 0 || isBrokenRow(line)) {
      return false;
    }
    // Names that do not fit the rows are still the header: the rows are then refused as ragged.
    return isOverRowNames(line, index)
        || (line.width() > 1 && (spaced || width == 1 ? isAllFamiliar(line) : true));
  }

  private static boolean isAllFamiliar(Line line) {
    return IntStream.range(0, line.width()).allMatch(cell -> Names.isFamiliar(line.text(cell)));
  }

  /** A row of nothing but markers such as NaN is a row with faults, never a title. */
  private static boolean isBrokenRow(Line line) {
    String first = line.text(0);
    return !first.matches("-{3,}")
        && IntStream.range(0, line.width()).noneMatch(c -> isWord(line, c));
  }

  private boolean hasGapsForValues(Line line) {
    return line.width() == width && count(cell -> !line.isEmpty(cell) && !isWord(line, cell)) > 0;
  }

  /** Units, or stray words, under the true header. */
  private boolean isSecondRowOfHeader(int index) {
    Line line = lines.get(index);
    Line above = lines.get(index - 1);
    if (above.width() != width || count(cell -> isWord(above, cell)) < numeric.length) {
      return false;
    }
    return count(cell -> Names.isUnit(line.text(cell))) > 0
        || (hasFamiliarName(above) && !hasFamiliarName(line));
  }

  /** R leaves out the name of the column that holds the row names. */
  private boolean isOverRowNames(Line line, int index) {
    List<Line> rows = lines.subList(index + 1, lines.size());
    if (line.width() != width - 1 || rows.isEmpty() || line.isEmpty(0)) {
      return false;
    }
    boolean plausible = line.startsQuoted() || line.width() > 1 || hasFamiliarName(line);
    boolean named = rows.stream().allMatch(row -> !row.isNumber(0));
    boolean quoted = line.startsQuoted() && rows.stream().allMatch(Line::startsQuoted);
    return plausible
        && !Names.isIdentifier(line.text(0))
        && (named || (quoted && isDistinctWholeNumbers(rows)) || countsDown(rows));
  }

  private boolean isNumericHeader(Line line, List<Line> below) {
    if (line.width() != width) {
      return false;
    }
    boolean textBelow = below.stream().noneMatch(row -> row.isNumber(0) || row.isEmpty(0));
    if (line.isEmpty(0)) {
      boolean counted = countsUp(line, 1, width) && (width > 2 || line.text(1).equals("0"));
      return textBelow ? counted || content.isMatrix() : counted && isDistinctWholeNumbers(below);
    } else if (line.text(0).matches("(?i)id|index|label|name|unnamed: 0")
        || Names.isCorner(line.text(0))) {
      return true;
    }
    int counted =
        isWord(line, width - 1) && Names.isFamiliar(line.text(width - 1)) ? width - 1 : width;
    if (!line.text(0).equals("0") || !countsUp(line, 0, counted) || content.isVector()) {
      return false;
    }
    return counted < width
        || ((long) below.size() * width >= CONVINCING_DECIMALS
            && below.stream().allMatch(row -> count(c -> row.text(c).matches("[^.,eE]*")) == 0));
  }

  /** Whether the cells are 0, 1, 2... or 1, 2, 3... */
  private static boolean countsUp(Line line, int from, int to) {
    int start = line.text(from).equals("0") ? 0 : 1;
    return IntStream.range(from, to).allMatch(c -> line.text(c).equals("" + (start + c - from)));
  }

  private static boolean countsDown(List<Line> rows) {
    int start = rows.get(0).text(0).equals("0") ? 0 : 1;
    return rows.size() > 1
        && IntStream.range(0, rows.size())
            .allMatch(i -> rows.get(i).text(0).equals("" + (start + i)));
  }

  private static boolean isDistinctWholeNumbers(List<Line> rows) {
    return rows.stream().map(row -> row.text(0)).filter(id -> id.matches("\\d+")).distinct().count()
        == rows.size();
  }

  private Header headerAt(Line line, int index) {
    List<String> names = cellsOf(line);
    if (isOverRowNames(line, index)) {
      names.add(0, "");
    } else if (hasUnnamedLabelsLast(line, index)) {
      names.add("");
    }
    return new Header(names, line.number() + 1, "");
  }

  private boolean hasUnnamedLabelsLast(Line header, int index) {
    return header.width() == width - 1
        && header.cells() >= width
        && lines.stream().skip(index + 1L).allMatch(row -> isWord(row, width - 1));
  }

  private static List<String> cellsOf(Line line) {
    return new ArrayList<>(IntStream.range(0, line.width()).mapToObj(line::text).toList());
  }

  /** NumPy writes its header as a comment just above the first row. */
  private List<String> commentedHeader(Line firstRow) {
    int index = all.indexOf(firstRow);
    if (index == 0 || !all.get(index - 1).isComment()) {
      return List.of();
    }
    List<String> names = cellsOf(all.get(index - 1));
    String first = names.get(0).substring(1).strip();
    if (!first.isEmpty()) {
      names.set(0, first);
    } else if (spaced && names.size() > width) {
      names.remove(0);
    }
    boolean words = names.stream().noneMatch(name -> name.isEmpty() || Numbers.isNumber(name));
    // Between spaces, any remark of the right length would pass for names.
    boolean likely =
        !spaced || names.stream().anyMatch(Names::isCoordinate) || Names.isFamiliar(names.get(0));
    return names.size() == width && width > 1 && words && likely ? names : List.of();
  }

  int width() {
    return width;
  }
}
