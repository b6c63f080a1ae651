package dev.linchpin.cli.rank;

import static java.util.Objects.requireNonNull;

import dev.linchpin.Algorithm;
import dev.linchpin.Options;
import dev.linchpin.cli.terminal.OutputSettings;
import dev.linchpin.cli.terminal.RankingPrinter;
import dev.linchpin.cli.terminal.Terminal;
import dev.linchpin.connectors.format.EventFile;
import dev.linchpin.connectors.settings.EnumConverter;
import dev.linchpin.connectors.settings.FormatSettings;
import dev.linchpin.connectors.settings.Reading;
import java.util.Set;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code rank FILE}. */
@Command(name = "rank", description = "Rank each graph of a file, as it is at the file's end.")
public final class RankCommand implements Runnable {
  @Parameters(
      paramLabel = "FILE",
      description = "A file of edges or events, or - for standard input.")
  private String name;

  @Mixin private Settings settings;
  @Mixin private OutputSettings output;
  @Mixin private FormatSettings format;

  @Override
  public void run() {
    Terminal terminal = Terminal.system();
    Reading reading = settings.reading(format);
    RankingPrinter printer = output.printer(terminal);
    try (EventFile file = EventFile.open(name, reading, terminal::note)) {
      FileGraphs graphs =
          new FileGraphs(
              settings.options(file.directed()),
              Set.of(),
              reading.clock(),
              outcome -> printer.print(requireNonNull(outcome.ranking())));
      graphs.play(file, Long.MAX_VALUE);
      graphs.finish();
    }
  }

  static final class Settings extends LocalSettings {
    @Option(
        names = "--algorithm",
        paramLabel = "A",
        converter = Algorithms.class,
        description =
            "auto (default), brandes, algebraic, hubs or congest. All give the same scores.")
    private Algorithm algorithm = Algorithm.AUTO;

    @Override
    protected void complete(Options.Builder builder) {
      super.complete(builder);
      builder.algorithm(algorithm);
    }
  }

  static final class Algorithms extends EnumConverter<Algorithm> {
    Algorithms() {
      super(Algorithm.class);
    }
  }
}
