package io.github.sinkhorn4j.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.gson.JsonObject;
import com.google.gson.JsonParser;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.util.stream.Stream;
import picocli.CommandLine;

/** One run of the command line, in this JVM. */
record Run(int code, String out, String err) {
  /** Runs with these arguments, which may be paths or numbers. */
  static Run of(Object... arguments) {
    return run(Main.commandLine(), arguments);
  }

  /** Runs with a command that {@link Main} may not list. The first argument is its name. */
  static Run with(Object command, Object... arguments) {
    CommandLine commandLine = Main.commandLine();
    if (!commandLine.getSubcommands().containsKey(arguments[0].toString())) {
      commandLine.addSubcommand(command);
    }
    return run(commandLine, arguments);
  }

  private static Run run(CommandLine commandLine, Object[] arguments) {
    StringWriter out = new StringWriter();
    StringWriter err = new StringWriter();
    String[] words = Stream.of(arguments).map(Object::toString).toArray(String[]::new);
    int code = Main.run(commandLine, new PrintWriter(out), new PrintWriter(err), words);
    return new Run(code, out.toString(), err.toString());
  }

  /** Standard output, which must be one JSON object. */
  JsonObject json() {
    assertThat(out).as(err).startsWith("{");
    return JsonParser.parseString(out).getAsJsonObject();
  }

  double number(String key) {
    return json().get(key).getAsDouble();
  }

  String text(String key) {
    return json().get(key).getAsString();
  }

  /** Asserts a refusal: exit code 2, no result, no stack trace, and these words in the message. */
  void assertRefused(String... words) {
    assertThat(code).as(err).isEqualTo(2);
    assertThat(out).isEmpty();
    assertThat(err).contains(words).doesNotContain("\tat ");
  }
}
