package dev.linchpin.collections;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * A growing array in pages, which it shares with its copies. A copy costs one reference for each
 * page, and the first write to a shared page copies that page.
 *
 * <p>Not thread-safe, but a copy may be used on another thread while the original is written.
 *
 * @param <P> the array type of a page
 */
public abstract sealed class CopyOnWriteArray<P> {
  private static final int PAGE_BITS = 8;
  private static final int PAGE_SIZE = 1 << PAGE_BITS;
  private static final int IN_PAGE = PAGE_SIZE - 1;

  private P[] pages;

  /** Whether each page is this array's alone. */
  private boolean[] owned = {};

  private int length;

  private CopyOnWriteArray(P[] noPages) {
    pages = noPages;
  }

  public final int length() {
    return length;
  }

  /** Makes room for at least so many elements. New ones are 0 or null. */
  public final void growTo(int newLength) {
    if (newLength <= length) {
      return;
    }
    int firstChanged = length >>> PAGE_BITS;
    // Only a small array has a short page, since a job may have thousands of small graphs.
    int pageSize = Math.min(PAGE_SIZE, newLength + newLength / 8);
    int pageCount = (newLength + newLength / 8 + IN_PAGE) >>> PAGE_BITS;
    int oldPageCount = pages.length;
    pages = Arrays.copyOf(pages, pageCount);
    owned = Arrays.copyOf(owned, pageCount);
    P blank = resized(null, pageSize);
    for (int page = firstChanged; page < pageCount; page++) {
      pages[page] = page < oldPageCount ? resized(pages[page], pageSize) : blank;
      owned[page] = page < oldPageCount;
    }
    length = pageCount * pageSize;
  }

  /** A copy of a page with so many elements, or a blank page in place of null. */
  abstract P resized(@Nullable P page, int size);

  final P pageToRead(int index) {
    return pages[index >>> PAGE_BITS];
  }

  final P pageToWrite(int index) {
    int page = index >>> PAGE_BITS;
    if (!owned[page]) {
      pages[page] = resized(pages[page], Math.min(PAGE_SIZE, length));
      owned[page] = true;
    }
    return pages[page];
  }

  /** Makes this array a copy of another. */
  public final void copyFrom(CopyOnWriteArray<P> original) {
    pages = original.pages.clone();
    length = original.length;
    owned = new boolean[pages.length];
    Arrays.fill(original.owned, false);
  }

  /** An array of longs. */
  public static final class OfLong extends CopyOnWriteArray<long[]> {
    public OfLong() {
      super(new long[0][]);
    }

    public long get(int index) {
      return pageToRead(index)[index & IN_PAGE];
    }

    public void set(int index, long value) {
      pageToWrite(index)[index & IN_PAGE] = value;
    }

    public void add(int index, long value) {
      pageToWrite(index)[index & IN_PAGE] += value;
    }

    @Override
    long[] resized(long @Nullable [] page, int size) {
      return page == null ? new long[size] : Arrays.copyOf(page, size);
    }
  }

  /** An array of doubles. */
  public static final class OfDouble extends CopyOnWriteArray<double[]> {
    public OfDouble() {
      super(new double[0][]);
    }

    public double get(int index) {
      return pageToRead(index)[index & IN_PAGE];
    }

    public void set(int index, double value) {
      pageToWrite(index)[index & IN_PAGE] = value;
    }

    /** Adds to an element, and returns the sum. */
    public double add(int index, double value) {
      double[] page = pageToWrite(index);
      page[index & IN_PAGE] += value;
      return page[index & IN_PAGE];
    }

    @Override
    double[] resized(double @Nullable [] page, int size) {
      return page == null ? new double[size] : Arrays.copyOf(page, size);
    }
  }

  /** An array of strings. */
  public static final class OfString extends CopyOnWriteArray<@Nullable String[]> {
    public OfString() {
      super(new String[0][]);
    }

    public @Nullable String get(int index) {
      return pageToRead(index)[index & IN_PAGE];
    }

    public void set(int index, @Nullable String value) {
      pageToWrite(index)[index & IN_PAGE] = value;
    }

    @Override
    @Nullable String[] resized(@Nullable String @Nullable [] page, int size) {
      return page == null ? new String[size] : Arrays.copyOf(page, size);
    }
  }
}
