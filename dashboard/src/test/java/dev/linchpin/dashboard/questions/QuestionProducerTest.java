package dev.linchpin.dashboard.questions;

import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.linchpin.connectors.kafka.KafkaSettings;
import dev.linchpin.connectors.records.DashboardQuestion;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.Test;

class QuestionProducerTest {
  @Test
  void aSilentBrokerHoldsAQuestionUpForOnlyItsTimeout() throws Exception {
    Duration timeout = Duration.ofMillis(50);
    CompletableFuture<Exception> failure = new CompletableFuture<>();
    try (ServerSocket silent = new ServerSocket(0, 1, InetAddress.getLoopbackAddress());
        QuestionProducer producer =
            new QuestionProducer(
                KafkaSettings.of("--bootstrap-servers", "127.0.0.1:" + silent.getLocalPort()),
                timeout)) {
      producer.send(
          new DashboardQuestion(
              "id", "job", "graph", DashboardQuestion.Kind.NODE, "a", List.of(), timeout),
          failure::complete);
    }
    assertTrue(failure.get().getMessage().contains("after 50 ms"), failure.get().getMessage());
  }
}
