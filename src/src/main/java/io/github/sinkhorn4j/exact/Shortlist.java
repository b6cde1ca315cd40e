package io.github.sinkhorn4j.exact;

import java.util.Arrays;

/**
 * Keeps the columns of one row that have the lowest keys. Each row breaks ties in its own scrambled
 * order: if equal rows all chose the same columns, most columns would be left without an arc.
 */
final class Shortlist {
  // A heap with the worst column on top, once it is full.
  private double[] keys = new double[0];
  private int[] columns = new int[0];
  private int capacity;
  private int size;
  private boolean ordered;
  private long salt;

  void reset(int row, int newCapacity) {
    if (newCapacity > keys.length) {
      keys = new double[newCapacity];
      columns = new int[newCapacity];
    }
    capacity = newCapacity;
    size = 0;
    ordered = false;
    salt = (long) row << Integer.SIZE;
  }

  void offer(int column, double key) {
    if (size < capacity) {
      keys[size] = key;
      columns[size++] = column;
      return;
    }
    if (!ordered) {
      for (int place = size / 2 - 1; place >= 0; place--) {
        sink(place, columns[place], keys[place]);
      }
      ordered = true;
    }
    if (isBetter(column, key, columns[0], keys[0])) {
      sink(0, column, key);
    }
  }

  /** Returns the columns kept, in ascending order. */
  int[] columns() {
    int[] kept = Arrays.copyOf(columns, size);
    Arrays.sort(kept);
    return kept;
  }

  /** Returns the columns of this list, and those of another if this one had to turn any away. */
  int[] columnsWith(Shortlist other) {
    if (!ordered) {
      return columns();
    }
    int[] both = Arrays.copyOf(columns(), size + other.size);
    System.arraycopy(other.columns(), 0, both, size, other.size);
    return both;
  }

  private void sink(int from, int column, double key) {
    int place = from;
    for (int child = 2 * place + 1; child < size; child = 2 * place + 1) {
      if (child + 1 < size
          && isBetter(columns[child], keys[child], columns[child + 1], keys[child + 1])) {
        child++;
      }
      if (!isBetter(column, key, columns[child], keys[child])) {
        break;
      }
      keys[place] = keys[child];
      columns[place] = columns[child];
      place = child;
    }
    keys[place] = key;
    columns[place] = column;
  }

  private boolean isBetter(int column, double key, int otherColumn, double otherKey) {
    return key < otherKey || (key == otherKey && scrambled(column) < scrambled(otherColumn));
  }

  /** One to one, so that no two columns tie again. */
  private long scrambled(int column) {
    long mixed = (salt | column) * 0x9e3779b97f4a7c15L;
    return (mixed ^ (mixed >>> 32)) * 0x9e3779b97f4a7c15L;
  }
}
