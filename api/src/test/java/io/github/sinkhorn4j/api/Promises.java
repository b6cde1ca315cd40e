package io.github.sinkhorn4j.api;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collection;
import java.util.Set;
import java.util.TreeSet;

/** A file of lines that users rely on. It may grow, and never shrinks. */
public final class Promises {
  private Promises() {}

  /** Fails if a line of the file is gone, or if a new one has not been recorded. */
  public static void check(Path file, Collection<String> present) throws IOException {
    check(file, present, Boolean.getBoolean("api.record"));
  }

  static void check(Path file, Collection<String> present, boolean record) throws IOException {
    Set<String> promised = new TreeSet<>(Files.readAllLines(file));
    assertThat(promised.stream().filter(line -> !present.contains(line)))
        .as("removed or changed, which breaks the programs that rely on %s", file)
        .isEmpty();
    if (record) {
      Files.write(file, new TreeSet<>(present));
    } else {
      assertThat(present.stream().filter(line -> !promised.contains(line)))
          .as("new: to promise it for good in %s, run the tests with -Dapi.record=true", file)
          .isEmpty();
    }
  }
}
