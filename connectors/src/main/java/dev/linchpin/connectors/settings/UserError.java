package dev.linchpin.connectors.settings;

import java.io.EOFException;
import java.io.IOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.NoSuchFileException;
import org.jspecify.annotations.Nullable;

/** A mistake of the user's, reported as one line that names the cause and the cure. */
public final class UserError extends RuntimeException {
  private static final long serialVersionUID = 1L;

  private final int exitStatus;

  /** Bad input or a failure: exit status 1. */
  public UserError(String message) {
    this(message, null, 1);
  }

  /** Bad input or a failure, with the exception behind it. */
  public UserError(String message, @Nullable Throwable cause) {
    this(message, cause, 1);
  }

  private UserError(String message, @Nullable Throwable cause, int exitStatus) {
    super(message, cause);
    this.exitStatus = exitStatus;
  }

  /** Options that cannot work: exit status 2. */
  public static UserError usage(String message) {
    return new UserError(message, null, 2);
  }

  /** A file that cannot be read or written; {@code attempt} is like "cannot read a.csv". */
  public static UserError of(String attempt, IOException cause) {
    String reason = cause.getMessage();
    if (cause instanceof NoSuchFileException) {
      reason = "no such file or folder";
    } else if (cause instanceof AccessDeniedException) {
      reason = "permission denied";
    } else if (cause instanceof EOFException) {
      reason = "the compressed data ends early; fetch the file again";
    }
    return new UserError(attempt + ": " + reason, cause);
  }

  /** The status with which the process should end. */
  public int exitStatus() {
    return exitStatus;
  }
}
