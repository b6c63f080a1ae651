package dev.linchpin.keeper;

import it.unimi.dsi.fastutil.objects.Object2IntOpenHashMap;
import it.unimi.dsi.fastutil.objects.ObjectArrayList;
import org.jspecify.annotations.Nullable;

/** The names of a table's slots, both ways. A slot need not have one. */
final class Names {
  private final Object2IntOpenHashMap<String> slots = new Object2IntOpenHashMap<>(4);
  private final ObjectArrayList<@Nullable String> names = new ObjectArrayList<>();
  private long chars;

  Names() {
    slots.defaultReturnValue(-1);
  }

  /** The slot with this name, or -1. */
  int find(String name) {
    return slots.getInt(name);
  }

  @Nullable String of(int slot) {
    return slot < names.size() ? names.get(slot) : null;
  }

  void put(int slot, String name) {
    while (names.size() <= slot) {
      names.add(null);
    }
    names.set(slot, name);
    slots.put(name, slot);
    chars += name.length();
  }

  void remove(int slot) {
    String name = of(slot);
    if (name != null) {
      names.set(slot, null);
      slots.removeInt(name);
      chars -= name.length();
    }
  }

  int size() {
    return slots.size();
  }

  /** The total length of the names. */
  long chars() {
    return chars;
  }
}
