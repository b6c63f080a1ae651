package dev.linchpin.connectors.format;

import java.io.IOException;

/** A fault after which the rest of a file cannot be read, even under {@code --skip-bad}. */
final class BrokenFileException extends IOException {
  private static final long serialVersionUID = 1L;

  private final long line;

  BrokenFileException(long line, String cause) {
    super(cause);
    this.line = line;
  }

  long line() {
    return line;
  }
}
