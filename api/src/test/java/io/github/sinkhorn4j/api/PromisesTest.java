package io.github.sinkhorn4j.api;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class PromisesTest {
  @TempDir Path folder;

  @Test
  void recordingCannotDropAPromise() throws IOException {
    Path file = Files.write(folder.resolve("promises.txt"), List.of("kept", "renamed"));
    assertThatThrownBy(() -> Promises.check(file, List.of("kept", "other"), true))
        .hasMessageContainingAll("removed or changed", "renamed");
    assertThat(Files.readAllLines(file)).containsExactly("kept", "renamed");
  }

  @Test
  void anAdditionFailsUntilItIsRecorded() throws IOException {
    Path file = Files.write(folder.resolve("promises.txt"), List.of("kept"));
    assertThatThrownBy(() -> Promises.check(file, List.of("kept", "added"), false))
        .hasMessageContainingAll("api.record", "added");
    Promises.check(file, List.of("kept", "added"), true);
    assertThat(Files.readAllLines(file)).containsExactly("added", "kept");
  }
}
