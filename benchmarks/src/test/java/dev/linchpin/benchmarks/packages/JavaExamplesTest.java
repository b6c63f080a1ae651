package dev.linchpin.benchmarks.packages;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertNotEquals;
import static org.junit.jupiter.api.DynamicTest.dynamicTest;

import java.io.IOException;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import javax.tools.JavaCompiler;
import javax.tools.StandardJavaFileManager;
import javax.tools.ToolProvider;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestFactory;
import org.junit.jupiter.api.io.TempDir;

/** Compiles the example project, and each {@code java} block of the README and the docs. */
class JavaExamplesTest {
  private static final Path ROOT = Path.of("..");
  private static final Pattern BLOCK = Pattern.compile("(?ms)^ *```java\\R(.*?)^ *```");
  private static final Pattern TYPE = Pattern.compile("(?m)^(?:public |final )*class (\\w+)");

  /** What a block of bare statements may leave out. */
  private static final String IMPORTS =
      Stream.of(
              "dev.linchpin",
              "dev.linchpin.flink",
              "java.math",
              "java.time",
              "java.util",
              "org.apache.flink.streaming.api.datastream",
              "org.apache.flink.streaming.api.environment")
          .map(name -> "import " + name + ".*;")
          .collect(Collectors.joining());

  @TempDir private Path folder;

  @TestFactory
  List<DynamicTest> everyExampleCompiles() throws IOException {
    List<DynamicTest> tests = new ArrayList<>();
    for (Path page : files(".md", "README.md", "docs")) {
      for (Matcher block = BLOCK.matcher(Files.readString(page)); block.find(); ) {
        String code = block.group(1);
        tests.add(dynamicTest(page.toString(), () -> assertEquals("", errors(code), code)));
      }
    }
    assertFalse(tests.isEmpty());
    for (Path file : files(".java", "examples")) {
      String code = Files.readString(file);
      tests.add(dynamicTest(file.toString(), () -> assertEquals("", errors(code))));
    }
    return tests;
  }

  @Test
  void aWrongExampleDoesNot() throws IOException {
    assertNotEquals("", errors("Engine.create(Options.builder().build()).noSuchMethod();"));
  }

  private static List<Path> files(String suffix, String... places) throws IOException {
    List<Path> found = new ArrayList<>();
    for (String place : places) {
      try (Stream<Path> files = Files.walk(ROOT.resolve(place))) {
        files.filter(file -> file.toString().endsWith(suffix)).sorted().forEach(found::add);
      }
    }
    return found;
  }

  private String errors(String code) throws IOException {
    Matcher type = TYPE.matcher(code);
    Path file =
        type.find()
            ? Files.writeString(folder.resolve(type.group(1) + ".java"), code)
            : Files.writeString(folder.resolve("Example.java"), inClass(code));
    List<String> options =
        List.of(
            "-proc:none", "-d", folder.toString(), "-cp", System.getProperty("java.class.path"));
    JavaCompiler javac = ToolProvider.getSystemJavaCompiler();
    StringWriter messages = new StringWriter();
    try (StandardJavaFileManager files = javac.getStandardFileManager(null, null, null)) {
      var units = files.getJavaFileObjects(file);
      return javac.getTask(messages, files, null, options, null, units).call() ? "" : "" + messages;
    }
  }

  private static String inClass(String code) {
    Map<Boolean, String> parts =
        code.lines()
            .collect(
                Collectors.partitioningBy(
                    line -> line.startsWith("import "), Collectors.joining("\n")));
    return "%s%s%nclass Example { void run() throws Exception {%n%s%n} }"
        .formatted(IMPORTS, parts.get(true), parts.get(false));
  }
}
