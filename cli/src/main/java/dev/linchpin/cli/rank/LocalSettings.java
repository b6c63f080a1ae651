package dev.linchpin.cli.rank;

import dev.linchpin.Options;
import dev.linchpin.connectors.settings.Clock;
import dev.linchpin.connectors.settings.FormatSettings;
import dev.linchpin.connectors.settings.RankingSettings;
import dev.linchpin.connectors.settings.Reading;
import dev.linchpin.connectors.settings.UserError;
import picocli.CommandLine.Option;

/** The engine's options in a command that computes in its own process. */
class LocalSettings extends RankingSettings {
  @Option(
      names = "--threads",
      paramLabel = "N",
      description = "Threads to compute on. Default: all cores.")
  private int threads = Runtime.getRuntime().availableProcessors();

  @Override
  protected void complete(Options.Builder builder) {
    super.complete(builder);
    builder.threads(threads);
  }

  /** How to read a file, which has no Kafka timestamps. */
  final Reading reading(FormatSettings format) {
    Reading reading = format.fileReading(this);
    if (reading.clock() == Clock.KAFKA) {
      throw UserError.usage("--clock kafka works in run only: a file has no Kafka timestamps");
    }
    return reading;
  }
}
