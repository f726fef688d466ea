package io.hitwalk.internal.job;

import static java.util.stream.Collectors.counting;
import static java.util.stream.Collectors.groupingBy;

import io.hitwalk.internal.store.Checkpoints;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** Opens a run's checkpoints, and tells the user what an earlier run left there. */
final class Resuming {
  private Resuming() {}

  static Checkpoints open(Run run, String dir, String fingerprint) {
    Checkpoints store =
        Checkpoints.open(
            run.spark.sessionState().newHadoopConf(),
            dir,
            fingerprint,
            text -> run.progress.notice("%s", text));
    Set<String> names = store.names();
    if (names.isEmpty()) {
      return store;
    }
    List<String> damaged =
        run.context
            .parallelize(new ArrayList<>(names))
            .filter(name -> store.load(name, in -> true).isEmpty())
            .collect();
    if (!damaged.isEmpty()) {
      run.progress.notice(
          "%,d checkpoint files in %s are damaged or belong to another run, such as %s. That work is done again.",
          damaged.size(), dir, damaged.get(0));
    }
    Set<String> sound = new HashSet<>(names);
    damaged.forEach(sound::remove);
    long iterates = count(sound, "iterate-", 1);
    long finished = count(sound, "targets-", run.built.graph().blocks().count());
    if (iterates + finished > 0) {
      run.progress.notice(
          "Resuming from %s, with %,d finished batches and %,d saved iterates.",
          dir, finished, iterates);
      run.findings.put("resumed", Map.of("batches", finished, "iterates", iterates));
    }
    return store;
  }

  /** How many checkpoints of a kind have at least so many of their blocks. */
  private static long count(Set<String> names, String kind, int blocks) {
    return names.stream()
        .filter(name -> name.startsWith(kind))
        .collect(groupingBy(name -> name.replaceFirst("-block-\\d+$", ""), counting()))
        .values()
        .stream()
        .filter(found -> found >= blocks)
        .count();
  }
}
