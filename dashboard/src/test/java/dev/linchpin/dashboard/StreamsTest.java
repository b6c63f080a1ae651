package dev.linchpin.dashboard;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.net.Socket;
import java.net.URI;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.extension.ExtendWith;

@ExtendWith(SharedBroker.class)
@Timeout(value = 180, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
class StreamsTest {
  @Test
  void sendsTheLatestRankingAndThenTheNewsOfItsGraphOnly(Stage stage) throws IOException {
    stage.publish(Samples.ranking("default", 1, "a"));
    stage.publish(Samples.ranking("default", 2, "line\n\ndata: break"));
    stage.start();
    try (BufferedReader stream = open(stage, "?graph=default")) {
      assertEquals("line\n\ndata: break", next(stream, "ranking").at("/top/0/node").asText());
      stage.publish(Samples.ranking("other", 9, "a"));
      stage.publish(Samples.ranking("default", 3, "a"));
      assertEquals(3, next(stream, "ranking").get("epoch").asInt());
      stage.publish(Samples.firing("a"));
      assertEquals("new-key-node", next(stream, "alert").get("rule").asText());
      assertEquals(Web.parse("{\"default\":1,\"other\":0}"), next(stream, "health").get("graphs"));
    }
  }

  @Test
  void aStalledReaderHoldsUpNobodyAndHasNothingQueuedForIt(Stage stage) throws IOException {
    // Together these are far more than the buffers of a socket can hold.
    int rankings = 40;
    String big = "x".repeat(900_000);
    stage.createTopics();
    stage.start();
    try (BufferedReader stalled = open(stage, "");
        BufferedReader quick = open(stage, "")) {
      for (int epoch = 1; epoch <= rankings; epoch++) {
        stage.publish(Samples.ranking("default", epoch, big));
        assertEquals(epoch, next(quick, "ranking").get("epoch").asInt());
      }
      int received = 1;
      while (next(stalled, "ranking").get("epoch").asInt() < rankings) {
        received++;
      }
      assertTrue(received < rankings / 2, "received " + received);
    }
  }

  @Test
  void streamsAreLimitedSoThatTheApiStillAnswers(Stage stage) throws IOException {
    stage.start();
    List<Socket> readers = new ArrayList<>();
    try {
      for (int i = 0; i < Streams.MOST; i++) {
        readers.add(Web.open(stage.port(), "/api/stream", "localhost"));
      }
      for (Socket reader : readers) {
        assertEquals(200, Web.status(reader));
      }
      assertEquals(503, streamStatus(stage));
      assertEquals("ok", stage.json("/healthz").get("status").asText());
    } finally {
      for (Socket reader : readers) {
        reader.close();
      }
    }
    Web.eventually().until(() -> streamStatus(stage) == 200);
  }

  private static int streamStatus(Stage stage) throws IOException {
    try (Socket socket = Web.open(stage.port(), "/api/stream", "localhost")) {
      return Web.status(socket);
    }
  }

  private static BufferedReader open(Stage stage, String query) throws IOException {
    URI url = URI.create(stage.url() + "/api/stream" + query);
    return new BufferedReader(new InputStreamReader(url.toURL().openStream(), UTF_8));
  }

  private static JsonNode next(BufferedReader stream, String event) throws IOException {
    String line;
    do {
      line = stream.readLine();
    } while (!line.equals("event: " + event));
    return Web.parse(stream.readLine().substring("data: ".length()));
  }
}
