package dev.linchpin.cli.run;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.linchpin.Ranking;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.apache.flink.util.CompressionUtils;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Resumes each data folder, and the savepoint in it, that scripts/keep-data-folder has written. */
class EarlierReleasesTest {
  private static final Path KEPT = Path.of("src/test/resources/data-folders");

  static List<Path> releases() throws IOException {
    try (Stream<Path> files = Files.list(KEPT)) {
      return files.filter(file -> file.toString().endsWith(".zip")).toList();
    }
  }

  /** One delete needs all of the state: row ids, weights, times, the last top and the alert. */
  @ParameterizedTest
  @MethodSource("releases")
  void goesOnWhereThatReleaseStopped(Path zip, @TempDir Path folder) throws Exception {
    CompressionUtils.extractZipFileWithPermissions(zip.toString(), folder.toString());
    for (String name : List.of("options.yml", "rules.yml", "after.jsonl")) {
      Files.copy(KEPT.resolve(name), folder.resolve(name));
    }
    String command = "run --config options.yml --input after.jsonl --output json --parallelism 3";
    try (Launched run = new Launched(folder, command)) {
      run.ends(0);
      assertEquals(1, run.rankings().size(), run.out());
      Ranking ranking = run.rankingOf(6);
      Ranking.Entry first = ranking.top().get(0);
      assertTrue(ranking.epoch() > 1);
      assertEquals(
          List.of(3, "c", 1.0, 2),
          List.of(ranking.nodes(), first.node(), first.score(), first.previousRank()));
      assertTrue(run.err().contains("RESOLVED b-matters"), run.err());
      assertFalse(run.err().contains("FIRING"), run.err());
    }
  }
}
