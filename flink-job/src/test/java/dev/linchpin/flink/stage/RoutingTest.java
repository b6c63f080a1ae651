package dev.linchpin.flink.stage;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;

import dev.linchpin.flink.message.Assembly;
import dev.linchpin.flink.message.Chunk;
import dev.linchpin.flink.message.Headway;
import dev.linchpin.flink.message.Message;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Random;
import java.util.Set;
import org.junit.jupiter.api.Test;

class RoutingTest {
  @Test
  void aGraphsSharesGoToDistinctWorkers() {
    for (int workers = 1; workers <= 100; workers++) {
      for (String graph : List.of("default", "polygenelubricants", "")) {
        Set<Integer> seats = new HashSet<>();
        for (int share = 0; share < workers; share++) {
          seats.add(Math.floorMod(Stage.seat(new Chunk(graph, share, 0, new byte[0])), workers));
        }
        assertEquals(workers, seats.size());
      }
    }
  }

  @Test
  void chunksOfSeveralSharesJoinAgainHoweverTheyInterleave() {
    byte[] whole = new byte[700_000];
    new Random(1).nextBytes(whole);
    List<Message> first = new ArrayList<>();
    List<Message> second = new ArrayList<>();
    Chunk.split("g", 0, whole, first::add);
    Chunk.split("g", 1, whole, second::add);
    assertEquals(3, first.size());
    Assembly assembly = new Assembly();
    for (int i = 0; i < first.size(); i++) {
      assertArrayEquals(i == 2 ? whole : null, assembly.add((Chunk) first.get(i)));
      assertArrayEquals(i == 2 ? whole : null, assembly.add((Chunk) second.get(i)));
    }
  }

  @Test
  void aLongEpochIsAnnouncedOnce() {
    Flight flight = new Flight(7, 2, 0);
    flight.hear(new Headway("g", 6, 0, 1));
    flight.hear(new Headway("g", 7, 1, 0.02));
    assertEquals(0, flight.minutesToTell(2_000));
    assertEquals(6, flight.minutesToTell(4_000));
    assertEquals(0, flight.minutesToTell(5_000));
  }
}
