package io.github.sinkhorn4j.cli.io;

import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** The rows of an NPY array, read a block at a time. */
final class NpyRows implements Rows {
  private static final int BLOCK_BYTES = 1 << 14;
  // A block in Fortran order costs a seek for each column.
  private static final int FORTRAN_BLOCK_BYTES = 1 << 22;

  private final Source source;
  private final NpyHeader header;
  private final long rows;
  private final int width;
  private final boolean byColumn;
  private final List<Column> columns;
  private final int blockCapacity;
  private final @Nullable RandomAccessFile seekable;
  private ByteBuffer block = ByteBuffer.allocate(0);
  private long blockStart;
  private int blockRows;
  private long row = -1;

  NpyRows(Source source, Content content) throws IOException {
    this.source = source;
    header = NpyHeader.read(source.name(), source.stream());
    List<Long> shape = header.shape();
    if (shape.isEmpty() || shape.size() > 2) {
      throw fault("the array has " + shape.size() + " dimensions, not 1 or 2. Reshape it");
    }
    boolean oneRow = shape.size() == 1 && content.isMatrix();
    rows = oneRow ? 1 : shape.get(0);
    long stated = shape.size() == 2 || oneRow ? shape.get(shape.size() - 1) : 1;
    double bytes = (double) rows * stated * header.size();
    if (bytes == 0) {
      throw fault("the array is empty: its shape is " + shape);
    } else if (source.isSeekable() && bytes > Files.size(source.path()) - header.length()) {
      throw cutShort();
    } else if (stated > Limits.COLUMNS) {
      throw fault("the array has " + stated + " columns, and the limit is " + Limits.COLUMNS);
    }
    width = (int) stated;
    columns =
        IntStream.range(0, width).mapToObj(i -> new Column(i, "", Column.Kind.NUMBERS)).toList();
    byColumn = header.fortran() && rows > 1 && width > 1;
    if (byColumn && !source.isSeekable()) {
      // The first row ends near the end of the stream, so all of it must be held.
      Limits.requireRoom(source.name(), 2 * bytes);
      if (bytes > Integer.MAX_VALUE - 8) {
        throw fault("an array in Fortran order of over 2 GB must be a plain, unzipped file");
      }
      blockCapacity = (int) rows;
    } else {
      blockCapacity = Math.max(1, (byColumn ? FORTRAN_BLOCK_BYTES : BLOCK_BYTES) / rowBytes());
    }
    seekable =
        byColumn && source.isSeekable() ? new RandomAccessFile(source.path().toFile(), "r") : null;
  }

  private int rowBytes() {
    return width * header.size();
  }

  private FileException fault(String problem) {
    return new FileException(source.name(), problem);
  }

  private FileException cutShort() {
    return fault(
        "the file is cut short: it holds less than the "
            + header.typeName()
            + " array of shape "
            + header.shape()
            + " that its header claims");
  }

  @Override
  public boolean advance() throws IOException {
    if (row + 1 == rows) {
      boolean more =
          seekable == null
              ? source.stream().read() >= 0
              : seekable.length() > header.length() + rows * rowBytes();
      if (more) {
        throw fault(
            "there is more data than the array of shape " + header.shape() + " in the header");
      }
      return false;
    }
    if (++row == blockStart + blockRows) {
      blockStart = row;
      blockRows = (int) Math.min(blockCapacity, rows - row);
      block = ByteBuffer.wrap(readBlock()).order(header.order());
    }
    return true;
  }

  private byte[] readBlock() throws IOException {
    if (seekable == null) {
      byte[] bytes = source.stream().readNBytes(blockRows * rowBytes());
      if (bytes.length < blockRows * rowBytes()) {
        throw cutShort();
      }
      return bytes;
    }
    byte[] bytes = new byte[blockRows * rowBytes()];
    int run = blockRows * header.size();
    for (int column = 0; column < width; column++) {
      seekable.seek(header.length() + (column * rows + row) * header.size());
      seekable.readFully(bytes, column * run, run);
    }
    return bytes;
  }

  @Override
  public double number(Column column) {
    int inBlock = (int) (row - blockStart);
    int index = byColumn ? column.index() * blockRows + inBlock : inBlock * width + column.index();
    return header.element(block, index * header.size());
  }

  @Override
  public String text(Column column) {
    double value = number(column);
    return value == (long) value ? Long.toString((long) value) : Double.toString(value);
  }

  @Override
  public List<Column> columns() {
    return columns;
  }

  @Override
  public void select(Selection selection) {}

  @Override
  public String place() {
    return source.name() + ", row " + (row + 1);
  }

  @Override
  public long statedRows() {
    return rows;
  }

  @Override
  public List<String> remarks() {
    return List.of("NPY " + header.typeName());
  }

  @Override
  public void close() throws IOException {
    if (seekable != null) {
      seekable.close();
    }
  }
}
