package io.github.sinkhorn4j.api;

import static org.assertj.core.api.Assertions.assertThat;

import java.lang.reflect.Executable;
import java.lang.reflect.Field;
import java.lang.reflect.Member;
import java.lang.reflect.Modifier;
import java.lang.reflect.Type;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class SignaturesTest {
  @Test
  void theLibraryKeepsItsSignatures() throws Exception {
    List<Class<?>> types = Exports.types(Exports.LIBRARY, Exports.libraryPackages());
    Promises.check(Path.of("library.txt"), signatures(types));
  }

  @Test
  void theSparkModuleKeepsItsSignatures() throws Exception {
    List<Class<?>> types = Exports.types(Exports.SPARK, List.of("io.github.sinkhorn4j.spark"));
    Promises.check(Path.of("spark.txt"), signatures(types));
  }

  @Test
  void noSignatureNamesAnInternalType() throws Exception {
    assertThat(signatures(Exports.types(Exports.LIBRARY, Exports.libraryPackages())))
        .noneMatch(line -> line.contains("internal."));
  }

  @Test
  void everyPackageCanBeImportedWholeBesideTheOthers() throws Exception {
    assertThat(Exports.types(Exports.LIBRARY, Exports.libraryPackages()))
        .filteredOn(type -> type.getEnclosingClass() == null)
        .extracting(Class::getSimpleName)
        .doesNotHaveDuplicates();
  }

  private static List<String> signatures(List<Class<?>> types) {
    return types.stream()
        .flatMap(type -> facts(type).map(fact -> type.getName() + ": " + fact))
        .map(line -> line.replaceAll("io\\.github\\.sinkhorn4j\\.|java\\.lang\\.", ""))
        .toList();
  }

  private static Stream<String> facts(Class<?> type) {
    Stream<String> supertypes =
        Stream.concat(
                Stream.of(type.getGenericSuperclass()), Stream.of(type.getGenericInterfaces()))
            .filter(Objects::nonNull)
            .filter(parent -> parent != Object.class)
            .map(Type::getTypeName)
            .map(name -> "is a " + name);
    // Protected members are not promised: only the library's own classes extend its types.
    Stream<String> members =
        Stream.<Member[]>of(
                type.getDeclaredConstructors(), type.getDeclaredFields(), type.getDeclaredMethods())
            .flatMap(Stream::of)
            .filter(member -> Modifier.isPublic(member.getModifiers()) && !member.isSynthetic())
            .filter(member -> !member.getName().matches("toString|hashCode|equals"))
            .map(SignaturesTest::declaration)
            .map(text -> text.replace(type.getName() + ".", ""));
    // Only later JDKs print these two words.
    String header = type.toGenericString().replaceAll("(non-)?sealed ", "");
    return Stream.of(Stream.of(header), supertypes, members)
        .flatMap(facts -> facts)
        .map(fact -> fact.replace("public ", ""));
  }

  private static String declaration(Member member) {
    return member instanceof Field field
        ? field.toGenericString()
        : ((Executable) member).toGenericString().replace("synchronized ", "");
  }
}
