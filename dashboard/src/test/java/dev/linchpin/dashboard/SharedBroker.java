package dev.linchpin.dashboard;

import dev.linchpin.connectors.kafka.Broker;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import org.apache.kafka.common.utils.Utils;
import org.junit.jupiter.api.extension.ExtensionContext;
import org.junit.jupiter.api.extension.ParameterContext;
import org.junit.jupiter.api.extension.ParameterResolver;

/** Gives each test a {@link Stage} of its own, on one broker that serves the whole module. */
final class SharedBroker implements ParameterResolver {
  private record Running(Path folder, Broker broker) implements AutoCloseable {
    static Running start() {
      try {
        Path folder = Files.createTempDirectory("linchpin-dashboard");
        return new Running(folder, Broker.start(folder, 0, Map.of()));
      } catch (IOException e) {
        throw new IllegalStateException(e);
      }
    }

    @Override
    public void close() throws IOException {
      broker.close();
      Utils.delete(folder.toFile());
    }
  }

  @Override
  public boolean supportsParameter(ParameterContext parameter, ExtensionContext test) {
    return parameter.getParameter().getType() == Stage.class;
  }

  @Override
  public Stage resolveParameter(ParameterContext parameter, ExtensionContext test) {
    Running running =
        test.getRoot()
            .getStore(ExtensionContext.Namespace.GLOBAL)
            .getOrComputeIfAbsent(Running.class, key -> Running.start(), Running.class);
    Stage stage = new Stage(running.broker().bootstrapServers());
    test.getStore(ExtensionContext.Namespace.GLOBAL).put(stage, stage);
    return stage;
  }
}
