package dev.linchpin.connectors.format;

import java.io.BufferedReader;
import java.io.IOException;
import java.io.Reader;
import org.apache.commons.text.StringEscapeUtils;
import org.jspecify.annotations.Nullable;

/** Cuts GML into keys, values and brackets. */
final class GmlTokens {
  private final Reader in;
  private int next;
  private long line = 1;
  private boolean quoted;

  GmlTokens(Reader in) throws IOException {
    this.in = new BufferedReader(in);
    next = this.in.read();
  }

  long line() {
    return line;
  }

  /** Whether the last token was this bracket, and not a string that holds it. */
  boolean is(@Nullable String token, String bracket) {
    return !quoted && bracket.equals(token);
  }

  /** The next token, or null at the end. */
  @Nullable String next() throws IOException {
    for (boolean comment = false;
        next >= 0 && (comment || next == '#' || next == '`' || Names.isBlank((char) next));
        take()) {
      comment = (comment || next == '#' || next == '`') && next != '\n' && next != '\r';
    }
    quoted = next == '"';
    if (next < 0 || next == '[' || next == ']') {
      return next < 0 ? null : String.valueOf(take());
    }
    long start = line;
    StringBuilder token = new StringBuilder();
    if (quoted) {
      take();
    }
    while (next >= 0
        && next != '"'
        && (quoted || !(next == '[' || next == ']' || Names.isBlank((char) next)))) {
      if (token.append(take()).length() > Limits.LINE_LENGTH) {
        throw new BrokenFileException(
            start, Limits.over("the value", Limits.LINE_LENGTH, "characters"));
      }
    }
    if (!quoted) {
      return token.toString();
    }
    if (next < 0) {
      throw new BrokenFileException(start, "not GML: a quote is never closed");
    }
    take();
    return unescape(token.toString());
  }

  private static String unescape(String text) {
    try {
      return text.indexOf('&') < 0 ? text : StringEscapeUtils.unescapeHtml4(text);
    } catch (IllegalArgumentException noSuchCharacter) {
      return text;
    }
  }

  private char take() throws IOException {
    char taken = (char) next;
    next = in.read();
    line += taken == '\n' || (taken == '\r' && next != '\n') ? 1 : 0;
    return taken;
  }
}
