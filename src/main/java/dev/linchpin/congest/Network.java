package dev.linchpin.congest;

import dev.linchpin.graph.Arcs;
import dev.linchpin.solver.Tasks;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.function.IntConsumer;

/**
 * A simulator of the CONGEST model: synchronous rounds, in each of which an edge carries at most
 * one message each way, of a bounded number of bits. A program that sends more fails.
 *
 * <p>O(N + messages) time per round and O(m) memory. Not thread-safe.
 */
final class Network {
  /** The memory for one arc. */
  static final int BYTES_PER_ARC = 4 * Integer.BYTES + 2 * Long.BYTES;

  private final Arcs arcs;
  private final int bandwidth;
  private final int[] farPorts;
  private final int[] lastUsed;
  private Mail arriving;
  private Mail leaving;
  private int round;
  private long messages;
  private int largest;

  /** A network on the arcs of an undirected graph. */
  Network(Arcs arcs, int bandwidth) {
    this.arcs = arcs;
    this.bandwidth = bandwidth;
    farPorts = new int[arcs.count()];
    lastUsed = new int[arcs.count()];
    arriving = new Mail(arcs);
    leaving = new Mail(arcs);
    Arrays.fill(lastUsed, -1);
    for (int node = 0; node < arcs.size(); node++) {
      for (int arc = arcs.start(node); arc < arcs.end(node); arc++) {
        farPorts[arc] = arcs.find(arcs.head(arc), node) - arcs.start(arcs.head(arc));
      }
    }
  }

  /**
   * Runs each node's program until all have stopped and no message is under way.
   *
   * @param observer hears the number of each round that ends
   * @throws IllegalStateException if a program breaks the model
   */
  void run(List<? extends Program> programs, IntConsumer observer) {
    View view = new View();
    for (boolean busy = true; busy; round++) {
      Tasks.checkInterrupt();
      long before = messages;
      busy = false;
      for (int node = 0; node < arcs.size(); node++) {
        view.node = node;
        busy |= programs.get(node).step(view);
      }
      busy |= messages > before;
      Mail read = arriving;
      Arrays.fill(read.counts, 0);
      arriving = leaving;
      leaving = read;
      observer.accept(round);
    }
  }

  int rounds() {
    return round;
  }

  long messages() {
    return messages;
  }

  /** The bits of the largest message. */
  int largest() {
    return largest;
  }

  /** One round's messages. Each node's lie together, from the number of its first arc on. */
  private record Mail(int[] counts, int[] ports, Message[] messages) {
    Mail(Arcs arcs) {
      this(new int[arcs.size()], new int[arcs.count()], new Message[arcs.count()]);
    }
  }

  private final class View implements Ports {
    private int node;

    @Override
    public int round() {
      return round;
    }

    @Override
    public int received() {
      return arriving.counts[node];
    }

    @Override
    public Message message(int index) {
      return arriving.messages[slot(index)];
    }

    @Override
    public int port(int index) {
      return arriving.ports[slot(index)];
    }

    @Override
    public void send(int port, Message message) {
      if (port < 0 || port >= arcs.degree(node)) {
        throw violation("used port " + port + ", which it does not have");
      }
      int arc = arcs.start(node) + port;
      if (lastUsed[arc] == round) {
        throw violation("sent two messages over one edge");
      }
      if (message.bits() > bandwidth) {
        throw violation("sent " + message.bits() + " bits over an edge that carries " + bandwidth);
      }
      lastUsed[arc] = round;
      int head = arcs.head(arc);
      int slot = arcs.start(head) + leaving.counts[head]++;
      leaving.messages[slot] = message;
      leaving.ports[slot] = farPorts[arc];
      messages++;
      largest = Math.max(largest, message.bits());
    }

    private int slot(int index) {
      return arcs.start(node) + Objects.checkIndex(index, received());
    }

    private IllegalStateException violation(String what) {
      return new IllegalStateException("in round " + round + ", node " + node + " " + what);
    }
  }
}
