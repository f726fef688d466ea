package io.hitwalk.bench;

import com.fasterxml.jackson.databind.ObjectMapper;
import io.hitwalk.internal.walk.Downweighted;
import io.hitwalk.internal.walk.Sweep;
import io.hitwalk.internal.walk.Transitions;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;

/**
 * Times the local sweep beside a copy of the same vector, in nanoseconds an entry. Arguments: the
 * seconds to spend on each measurement, and edge files.
 */
public final class SweepSpeed {
  private SweepSpeed() {}

  public static void main(String[] arguments) throws IOException {
    double seconds = Double.parseDouble(arguments[0]);
    List<List<Map<String, Number>>> graphs = new ArrayList<>();
    for (String file : Arrays.copyOfRange(arguments, 1, arguments.length)) {
      Transitions steps =
          Downweighted.NON_BACKTRACKING.transitions(EdgeFile.read(file)).collect(t -> t).get(0);
      graphs.add(List.of(measure(steps, 1, seconds), measure(steps, 8, seconds)));
    }
    System.out.println(new ObjectMapper().writeValueAsString(graphs));
  }

  private static Map<String, Number> measure(Transitions steps, int width, double seconds) {
    double[] x = new double[steps.block.states() * width];
    double[] y = new double[x.length];
    Arrays.fill(x, 1);
    int[] tiles = steps.routing().tileNodes;
    Runnable sweep =
        () -> {
          for (int tile = 0; tile + 1 < tiles.length; tile++) {
            Sweep.forward(steps, tiles[tile], tiles[tile + 1], width, x, y);
          }
        };
    double sweeping = fastest(sweep, 2 * seconds);
    if (!Arrays.stream(y).allMatch(sum -> Math.abs(sum - 1) < 1e-9)) {
      throw new IllegalStateException("the step probabilities do not sum to 1");
    }
    double copying = fastest(() -> System.arraycopy(x, 0, y, 0, x.length), seconds);
    return Map.of("width", width, "sweep", sweeping / x.length, "copy", copying / x.length);
  }

  /** The nanoseconds of the fastest of as many runs as fit, and of at least five. */
  private static double fastest(Runnable work, double seconds) {
    long best = Long.MAX_VALUE;
    long end = System.nanoTime() + (long) (seconds * 1e9);
    for (int run = 0; run < 5 || System.nanoTime() < end; run++) {
      long from = System.nanoTime();
      work.run();
      best = Math.min(best, System.nanoTime() - from);
    }
    return (double) best;
  }
}
