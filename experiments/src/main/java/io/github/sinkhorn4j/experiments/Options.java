package io.github.sinkhorn4j.experiments;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/**
 * The arguments of an experiment or benchmark suite: {@code [--data FOLDER] [--results FOLDER]
 * [PART...]}.
 *
 * @param data where the public data sets are, if the caller said
 * @param parts the parts to run; all of them if empty
 */
public record Options(Optional<Path> data, Path results, List<String> parts) {
  public static Options parse(String[] args) {
    Optional<Path> data = Optional.empty();
    Path results = Path.of(System.getProperty("sinkhorn4j.root", "."), "results");
    List<String> parts = new ArrayList<>();
    for (int k = 0; k < args.length; k++) {
      if (!args[k].startsWith("-")) {
        parts.add(args[k]);
      } else if (args[k].equals("--data") && k + 1 < args.length) {
        data = Optional.of(Path.of(args[++k]));
      } else if (args[k].equals("--results") && k + 1 < args.length) {
        results = Path.of(args[++k]);
      } else {
        throw new IllegalArgumentException("usage: [--data FOLDER] [--results FOLDER] [PART...]");
      }
    }
    return new Options(data, results, List.copyOf(parts));
  }

  public boolean wants(String part) {
    return parts.isEmpty() || parts.contains(part);
  }

  /** A file of the data folder. */
  public Path dataFile(String name) {
    return data.map(folder -> folder.resolve(name))
        .filter(Files::exists)
        .orElseThrow(
            () ->
                new IllegalArgumentException(
                    "this run needs "
                        + name
                        + ": give its folder with --data (see results/README.md)"));
  }
}
