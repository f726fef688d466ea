package io.hitwalk.internal.store;

import io.hitwalk.errors.InvalidInputException;
import java.io.IOException;
import java.net.URI;
import java.nio.file.Files;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.Path;

/** Checks that the output and the inputs do not overlap, following globs and symbolic links. */
final class InputGuard {
  private InputGuard() {}

  /** Refuses an existing {@code output} that holds one of the inputs, or lies in one. */
  static void check(Configuration hadoop, Location output, List<String> inputs) throws IOException {
    String out = canonical(output);
    for (String input : inputs) {
      for (Path match : matches(hadoop, output.fs(), input)) {
        Location place = new Location(output.fs(), match);
        if (isPipe(place)) {
          continue;
        }
        String in = canonical(place);
        if (in.startsWith(out) || out.startsWith(in)) {
          throw new InvalidInputException(
              "--output %s %s the input %s, which hitwalk never changes. Choose another --output."
                  .formatted(output, in.startsWith(out) ? "holds" : "lies inside", input));
        }
      }
    }
  }

  /** What the input names on {@code fs}, taken both literally and as a glob. */
  private static List<Path> matches(Configuration hadoop, FileSystem fs, String input) {
    List<Path> matches = new ArrayList<>();
    try {
      Path path = new Path(input);
      URI home = path.toUri().getScheme() == null ? FileSystem.getDefaultUri(hadoop) : path.toUri();
      if (!Objects.equals(home.getScheme(), fs.getUri().getScheme())) {
        return matches;
      }
      if (fs.exists(path)) {
        matches.add(fs.makeQualified(path));
      }
      FileStatus[] found = fs.globStatus(path);
      for (int i = 0; found != null && i < found.length; i++) {
        matches.add(found[i].getPath());
      }
    } catch (IOException | IllegalArgumentException elsewhereOrUnreadable) {
      // In another bucket, or an error that the input's reader will report.
    }
    return matches;
  }

  /** A pipe, such as a shell's {@code <(command)}, has no real path and lies in no folder. */
  private static boolean isPipe(Location place) {
    return place.isLocal()
        && !Files.isRegularFile(place.local())
        && !Files.isDirectory(place.local());
  }

  private static String canonical(Location place) throws IOException {
    String path =
        place.isLocal()
            ? place.local().toRealPath().toUri().getPath()
            : place.path().toUri().getPath();
    return path.endsWith("/") ? path : path + "/";
  }
}
