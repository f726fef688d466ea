package io.hitwalk.internal.layout;

import static org.assertj.core.api.Assertions.assertThat;

import io.hitwalk.internal.progress.TimeLeft;
import io.hitwalk.internal.spark.Progress;
import io.hitwalk.internal.spark.Scope;
import io.hitwalk.internal.store.Checkpoints;
import io.hitwalk.testing.TestSpark;
import java.nio.file.Path;
import java.util.List;
import org.apache.hadoop.conf.Configuration;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class SavedRangesTest {
  @Test
  void newRangesFillTheGapsBetweenSavedOnes(@TempDir Path folder) {
    Checkpoints store = Checkpoints.open(new Configuration(), folder.toString(), "job", text -> {});
    for (String name :
        List.of(
            "targets-4-8-block-0",
            "iterate-targets-0-6-from-0-time-block-0",
            "iterate-targets-18-20-time-block-1",
            "targets-20-40-block-0",
            "targets-40-52-block-0",
            "iterate-stationary-stationary-block-0")) {
      store.save(name, out -> out.writeInt(0));
    }
    Progress progress =
        new Progress(
            TestSpark.session().sparkContext(), new Progress.Listeners(line -> {}, line -> {}));
    Attempt attempt = new Attempt(new Scope(), progress, new TimeLeft(() -> 0), store, false, true);
    assertThat(SavedRanges.of(attempt, 8).cuts(52, (from, to) -> Math.min(to, from + 8)))
        .containsExactly(0, 4, 8, 16, 18, 20, 28, 36, 40, 52);
    assertThat(progress.notices()).singleElement().asString().contains("1 saved batches");
  }
}
