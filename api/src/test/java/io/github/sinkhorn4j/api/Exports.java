package io.github.sinkhorn4j.api;

import java.io.IOException;
import java.io.InputStream;
import java.lang.module.ModuleDescriptor;
import java.lang.reflect.Modifier;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/** The packages and types that users can name. */
final class Exports {
  static final Path LIBRARY = Path.of("../src/target/classes");
  static final Path SPARK = Path.of("../spark/target/classes");

  private Exports() {}

  static List<String> libraryPackages() throws IOException {
    try (InputStream descriptor = Files.newInputStream(LIBRARY.resolve("module-info.class"))) {
      return ModuleDescriptor.read(descriptor).exports().stream()
          .map(ModuleDescriptor.Exports::source)
          .sorted()
          .toList();
    }
  }

  static List<Class<?>> types(Path classes, List<String> packages)
      throws IOException, ClassNotFoundException {
    List<Class<?>> types = new ArrayList<>();
    for (String name : packages) {
      try (Stream<Path> files = Files.list(classes.resolve(name.replace('.', '/')))) {
        for (String file : files.map(path -> path.getFileName().toString()).toList()) {
          if (file.endsWith(".class")) {
            String type = name + "." + file.replace(".class", "");
            types.add(Class.forName(type, false, Exports.class.getClassLoader()));
          }
        }
      }
    }
    return types.stream().filter(Exports::isVisible).toList();
  }

  private static boolean isVisible(Class<?> type) {
    return Modifier.isPublic(type.getModifiers())
        && (type.getEnclosingClass() == null || isVisible(type.getEnclosingClass()));
  }
}
