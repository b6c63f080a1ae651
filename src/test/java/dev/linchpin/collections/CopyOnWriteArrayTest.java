package dev.linchpin.collections;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;

class CopyOnWriteArrayTest {
  @Test
  void copiesOfCopiesGrowAndChangeAsSeparateArraysWould() {
    Random random = new Random(1);
    List<CopyOnWriteArray.OfLong> arrays = new ArrayList<>(List.of(new CopyOnWriteArray.OfLong()));
    List<long[]> expected = new ArrayList<>(List.of(new long[0]));
    for (int step = 0; step < 3000; step++) {
      int chosen = random.nextInt(arrays.size());
      CopyOnWriteArray.OfLong array = arrays.get(chosen);
      long[] plain =
          Arrays.copyOf(expected.get(chosen), expected.get(chosen).length + 1 + random.nextInt(9));
      expected.set(chosen, plain);
      array.growTo(plain.length);
      int index = random.nextInt(plain.length);
      plain[index] += step;
      array.add(index, step);
      if (random.nextInt(150) == 0 || step == 3) {
        arrays.add(new CopyOnWriteArray.OfLong());
        arrays.get(arrays.size() - 1).copyFrom(array);
        expected.add(plain.clone());
      }
    }

    assertTrue(arrays.size() > 10);
    for (int i = 0; i < arrays.size(); i++) {
      for (int index = 0; index < expected.get(i).length; index++) {
        assertEquals(expected.get(i)[index], arrays.get(i).get(index));
      }
    }
  }
}
