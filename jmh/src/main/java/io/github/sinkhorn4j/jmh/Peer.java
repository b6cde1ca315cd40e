package io.github.sinkhorn4j.jmh;

import java.io.BufferedOutputStream;
import java.io.BufferedReader;
import java.io.DataOutputStream;
import java.io.IOException;
import java.io.InputStreamReader;
import java.io.PrintStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * A Python script of jmh/python that times another library on our inputs. It stays alive between
 * calls, so that the two sides can take turns and share the machine's noise. See peer.py for the
 * other end.
 */
public final class Peer implements AutoCloseable {
  private final Path folder;
  private final Process process;
  private final PrintStream requests;
  private final BufferedReader replies;
  private final String description;

  /** Starts the script with the interpreter that the variable PYTHON names, or else Debian's. */
  public Peer(String script) throws IOException {
    folder = Files.createTempDirectory("sinkhorn4j-peer");
    Path path = Path.of(System.getProperty("sinkhorn4j.root", "."), "jmh", "python", script);
    process =
        new ProcessBuilder(
                System.getenv().getOrDefault("PYTHON", "/usr/bin/python3"),
                path.toString(),
                folder.toString())
            .redirectError(ProcessBuilder.Redirect.INHERIT)
            .start();
    requests = new PrintStream(process.getOutputStream(), true, StandardCharsets.UTF_8);
    replies =
        new BufferedReader(new InputStreamReader(process.getInputStream(), StandardCharsets.UTF_8));
    description = reply();
  }

  /** The peer's versions, BLAS kernel and threads, as a sentence. */
  public String description() {
    return description;
  }

  /** Gives the script a matrix, which it finds with {@code peer.load(name)}. */
  public void send(String name, double[]... matrix) throws IOException {
    try (DataOutputStream out =
        new DataOutputStream(
            new BufferedOutputStream(Files.newOutputStream(folder.resolve(name))))) {
      out.writeDouble(matrix.length);
      for (double[] row : matrix) {
        for (double value : row) {
          out.writeDouble(value);
        }
      }
    }
  }

  /** Calls a function of the script with these words, and returns its numbers. */
  public double[] call(String function, Object... arguments) throws IOException {
    requests.println(
        function
            + Arrays.stream(arguments)
                .map(argument -> " " + argument)
                .collect(Collectors.joining()));
    return Arrays.stream(reply().split(" ", -1)).mapToDouble(Double::parseDouble).toArray();
  }

  private String reply() throws IOException {
    String line = replies.readLine();
    if (line == null) {
      throw new IOException(
          "the Python peer ended; it needs the packages python3-pot and python3-threadpoolctl");
    }
    return line;
  }

  @Override
  public void close() throws IOException {
    process.destroy();
    try (Stream<Path> files = Files.list(folder)) {
      for (Path file : files.toList()) {
        Files.delete(file);
      }
    }
    Files.delete(folder);
  }
}
