package io.github.sinkhorn4j.api;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.DynamicTest.dynamicTest;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import javax.tools.ToolProvider;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestFactory;
import org.junit.jupiter.api.io.TempDir;

class DocsTest {
  private static final Pattern EXAMPLE = Pattern.compile("```java\\R(.*?)```", Pattern.DOTALL);
  private static final Pattern LINK = Pattern.compile("]\\(([\\w./-]+)[#)]");

  @TempDir Path folder;

  /** Each Java block is the body of a main method. Spark's need a session, and are left out. */
  @TestFactory
  Stream<DynamicTest> examplesRun() throws IOException {
    String imports =
        Stream.concat(
                Exports.libraryPackages().stream(),
                Stream.of("java.util", "java.util.random", "java.time"))
            .map(name -> "import " + name + ".*;")
            .collect(Collectors.joining());
    List<String> names = new ArrayList<>();
    List<String> arguments =
        new ArrayList<>(List.of("-encoding", "UTF-8", "-cp", Exports.LIBRARY.toString()));
    for (Path page : pages("docs")) {
      Matcher example = EXAMPLE.matcher(Files.readString(page));
      for (int k = 1; !page.endsWith("spark.md") && example.find(); k++) {
        String name = page.getFileName().toString().replaceAll("\\W", "_") + k;
        String source =
            "%s public class %s { public static void main() throws Exception {%n%s}}"
                .formatted(imports, name, example.group(1));
        names.add(name);
        arguments.add(Files.writeString(folder.resolve(name + ".java"), source).toString());
      }
    }
    ByteArrayOutputStream messages = new ByteArrayOutputStream();
    int code =
        ToolProvider.getSystemJavaCompiler()
            .run(null, messages, messages, arguments.toArray(String[]::new));
    assertThat(code).as(messages.toString(StandardCharsets.UTF_8)).isZero();
    return names.stream().map(name -> dynamicTest(name, () -> run(name)));
  }

  @Test
  void linksLeadToFiles() throws IOException {
    List<Path> targets = new ArrayList<>();
    for (Path page : pages("docs", "results")) {
      LINK.matcher(Files.readString(page))
          .results()
          .forEach(link -> targets.add(page.resolveSibling(link.group(1))));
    }
    assertThat(targets).isNotEmpty();
    assertThat(targets.stream().filter(Files::notExists)).isEmpty();
  }

  private void run(String name) throws Exception {
    try (URLClassLoader loader = new URLClassLoader(new URL[] {folder.toUri().toURL()})) {
      loader.loadClass(name).getMethod("main").invoke(null);
    }
  }

  private static List<Path> pages(String... folders) throws IOException {
    List<Path> pages = new ArrayList<>(List.of(Path.of("../README.md")));
    for (String name : folders) {
      try (Stream<Path> files = Files.list(Path.of("..", name))) {
        files.filter(file -> file.toString().endsWith(".md")).sorted().forEach(pages::add);
      }
    }
    return pages;
  }
}
