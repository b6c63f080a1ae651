package dev.linchpin.congest;

/**
 * One node's program: the paper's Algorithm 2 (counting), then its Algorithm 3 (aggregation).
 *
 * <p>A node is told its id, its degree and N, and learns all else from messages. Node 0 is the
 * root. Waves follow each other, so all that reach a node in one round have one source.
 */
final class Node implements Program {
  private final int id;
  private final int degree;
  private final int nodes;
  private final Format format;
  private final Ledger ledger;
  private final Token token;
  private final Survey survey;
  private final boolean[] heard;
  private int answered;
  private double dependencies;

  Node(int id, int degree, int nodes, Format format) {
    this.id = id;
    this.degree = degree;
    this.nodes = nodes;
    this.format = format;
    ledger = new Ledger(nodes, degree);
    token = new Token(degree, format);
    survey = new Survey(degree, format, ledger);
    heard = new boolean[nodes];
  }

  @Override
  public boolean step(Ports ports) {
    if (survey.finished() && ports.round() >= survey.zero()) {
      aggregate(ports);
    } else {
      count(ports);
    }
    return answered < nodes;
  }

  /** The node's betweenness, once it has stopped. */
  double score() {
    return dependencies / 2;
  }

  /** The diameter as this node learned it. */
  int diameter() {
    return survey.diameter();
  }

  /** How many waves this node has noted and answered, of 2N. */
  int done() {
    return ledger.size() + answered;
  }

  /** When this node answers a source, counted from the start of aggregation. */
  int sendingTime(int source) {
    int wave = 0;
    while (ledger.source(wave) != source) {
      wave++;
    }
    return ledger.sendingTime(wave, survey.diameter());
  }

  private void count(Ports ports) {
    if (id == 0 && ports.round() == 0) {
      visit(-1, ports);
    }
    for (int i = 0; i < ports.received(); i++) {
      Message message = ports.message(i);
      switch (format.kind(message)) {
        case WAVE -> hear(i, ports);
        case TOKEN -> visit(ports.port(i), ports);
        case ASK -> survey.ask(format.value(message), ports);
        case REPORT -> survey.measure(format.value(message));
        case DIAMETER -> survey.announce(format.value(message), ports);
        case SHARE -> throw new IllegalStateException("node " + id + " got a share too early");
      }
    }
    if (token.step(ports)) {
      survey.begin(ports);
    }
    survey.step(ports);
  }

  private void visit(int port, Ports ports) {
    if (token.arrive(port, ports.round())) {
      heard[id] = true;
      spread(ledger.add(id, ports.round(), 0, Floating.ONE), 0, ports);
    }
  }

  /** The first message of a new wave brings in the rest, since all come from predecessors. */
  private void hear(int first, Ports ports) {
    int source = format.value(ports.message(first));
    if (heard[source]) {
      return;
    }
    heard[source] = true;
    int distance = format.distance(ports.message(first)) + 1;
    Floating paths = Floating.ZERO;
    for (int i = first; i < ports.received(); i++) {
      Message message = ports.message(i);
      if (format.kind(message) == Kind.WAVE && format.value(message) == source) {
        paths = paths.plus(format.number(message));
        ledger.addPredecessor(ledger.size(), ports.port(i));
      }
    }
    if (distance == 1) {
      token.skip(ports.port(first));
    }
    if (source == 0) {
      survey.place(distance, ports.port(first));
    }
    survey.measure(distance);
    spread(ledger.add(source, ports.round() - distance, distance, paths), distance, ports);
  }

  private void spread(int wave, int distance, Ports ports) {
    Message message = format.wave(ledger.source(wave), distance, ledger.paths(wave));
    for (int port = 0; port < degree; port++) {
      if (!ledger.isPredecessor(wave, port)) {
        ports.send(port, message);
      }
    }
  }

  /** Successors answer a source one round before this node does, so no ψ is ever stored. */
  private void aggregate(Ports ports) {
    int time = ports.round() - survey.zero();
    boolean due = answered < nodes && time == ledger.sendingTime(answered, survey.diameter());
    Floating psi = Floating.ZERO;
    for (int i = 0; i < ports.received(); i++) {
      Message message = ports.message(i);
      if (format.kind(message) == Kind.SHARE) {
        if (!due || format.value(message) != ledger.source(answered)) {
          throw new IllegalStateException("node " + id + " got a share out of turn");
        }
        psi = psi.plus(format.number(message));
      }
    }
    if (due) {
      answer(answered++, psi, ports);
    }
  }

  private void answer(int wave, Floating psi, Ports ports) {
    if (ledger.source(wave) == id) {
      return;
    }
    Floating paths = ledger.paths(wave);
    dependencies += psi.times(paths);
    Message message = format.share(ledger.source(wave), psi.plus(paths.inverse()));
    for (int port = 0; port < degree; port++) {
      if (ledger.isPredecessor(wave, port)) {
        ports.send(port, message);
      }
    }
  }
}
