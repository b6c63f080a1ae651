package dev.linchpin.connectors.format;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.BufferedInputStream;
import java.io.FilterInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Path;
import java.util.Map;
import java.util.zip.GZIPInputStream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;
import java.util.zip.ZipInputStream;
import org.jspecify.annotations.Nullable;

/** Unwraps gzip and zip, and names the containers that hold no text. */
final class Archives {
  private static final int BUFFER = 1 << 16;
  private static final String ZIP = "PK\3\4";
  private static final String SPREADSHEET = "it is a spreadsheet: save it as CSV";
  private static final Map<String, String> REFUSED =
      Map.of(
          "BZh9", "it is compressed by bzip2: pipe it through bzcat, and give - as the file",
          "\u00FD7zX", "it is compressed by xz: pipe it through xzcat, and give - as the file",
          "(\u00B5/\u00FD",
              "it is compressed by zstd: pipe it through zstdcat, and give - as the file",
          "7z\u00BC\u00AF", "it is a 7z archive: unpack it first",
          "\u00D0\u00CF\u0011\u00E0", SPREADSHEET);

  private Archives() {}

  /** The bytes inside. A regular {@code file} is checked before any of it is read. */
  static BufferedInputStream unwrap(InputStream raw, @Nullable Path file) throws IOException {
    BufferedInputStream in = new BufferedInputStream(raw, BUFFER);
    if (magic(in).equals(ZIP)) {
      if (file != null) {
        requireOneFile(file);
      }
      in = new BufferedInputStream(new OnlyFile(in), BUFFER);
    }
    if (magic(in).startsWith("\u001F\u008B")) {
      in = new BufferedInputStream(new GZIPInputStream(new NeverDry(in), BUFFER), BUFFER);
    }
    String refusal = REFUSED.get(magic(in));
    if (refusal != null) {
      throw new IOException(refusal);
    }
    return in;
  }

  private static String magic(BufferedInputStream in) throws IOException {
    in.mark(4);
    String magic = new String(in.readNBytes(4), ISO_8859_1);
    in.reset();
    return magic;
  }

  private static void requireOneFile(Path file) throws IOException {
    try (ZipFile zip = new ZipFile(file.toFile(), ISO_8859_1)) {
      if (zip.getEntry("[Content_Types].xml") != null || zip.getEntry("content.xml") != null) {
        throw new IOException(SPREADSHEET);
      }
      if (zip.stream().filter(Archives::isContent).count() > 1) {
        throw severalFiles();
      }
    }
  }

  private static IOException severalFiles() {
    return new IOException(
        "the zip holds more than one file: unpack it, and name the one with the edges");
  }

  private static boolean isContent(ZipEntry entry) {
    String name = entry.getName();
    return !entry.isDirectory() && !name.startsWith("__MACOSX/") && !name.endsWith(".DS_Store");
  }

  private static final class OnlyFile extends ZipInputStream {
    private boolean seeking;

    OnlyFile(InputStream in) throws IOException {
      super(in, ISO_8859_1);
      if (!toContent()) {
        throw new IOException("the zip holds no file");
      }
    }

    private boolean toContent() throws IOException {
      seeking = true;
      ZipEntry entry = getNextEntry();
      while (entry != null && !isContent(entry)) {
        entry = getNextEntry();
      }
      seeking = false;
      return entry != null;
    }

    @Override
    public int read(byte[] into, int at, int length) throws IOException {
      int count = super.read(into, at, length);
      if (count < 0 && !seeking && toContent()) {
        throw severalFiles();
      }
      return count;
    }
  }

  /** Java 17 takes a pipe that is empty for a moment after a gzip member for the file's end. */
  private static final class NeverDry extends FilterInputStream {
    NeverDry(InputStream in) {
      super(in);
    }

    @Override
    public int available() {
      return 1;
    }
  }
}
