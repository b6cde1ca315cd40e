package io.github.sinkhorn4j.cli.io;

import java.io.IOException;
import java.util.List;

/** A cursor over the rows of a file, whatever its format. */
interface Rows {
  List<Column> columns();

  /** Called once before the first row, with the columns that will be read. */
  void select(Selection selection);

  /** Moves to the next row, if there is one. */
  boolean advance() throws IOException;

  double number(Column column);

  String text(Column column);

  /** The file and the current row, for messages. */
  String place();

  /** The number of rows if the file states it, else 0. */
  long statedRows();

  /** Whatever is worth telling the user about the format. */
  List<String> remarks();

  void close() throws IOException;
}
