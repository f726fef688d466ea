package io.hitwalk.internal.cli;

import static io.hitwalk.internal.option.GraphOptions.TABLE;

import io.hitwalk.internal.option.DigestRole;
import io.hitwalk.internal.option.Option;
import io.hitwalk.internal.spark.Progress;
import java.io.PrintWriter;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.apache.spark.sql.SparkSession;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.ParseResult;

/** A command of the command line: its help, its options and its work. */
record Subcommand(
    String name,
    String description,
    List<String> examples,
    List<Option<?>> options,
    Action action) {
  private static final Option<String> CONFIG =
      Option.ofText("config", DigestRole.NO_EFFECT)
          .help(90, "FILE", "Read options from a properties file, such as walk=simple. Flags win.");
  private static final Option<Boolean> VERBOSE =
      Option.ofSwitch("verbose", DigestRole.NO_EFFECT).help(91, "Show Spark's own log.");

  /** Does a command's work, and returns what to print on standard output. */
  interface Action {
    String run(ParseResult flags, Supplier<SparkSession> spark, Progress.Listeners listeners);
  }

  CommandSpec spec() {
    CommandSpec spec = CommandSpec.wrapWithoutInspection(this).name(name);
    List<String> footer =
        new ArrayList<>(List.of("", examples.size() > 1 ? "Examples:" : "Example:"));
    examples.forEach(example -> footer.add("  hitwalk " + name + " " + example));
    spec.usageMessage().description(description).footer(footer.toArray(String[]::new));
    Stream.concat(Stream.of(CONFIG, VERBOSE), options.stream())
        .forEach(
            option ->
                option.flags().forEach(flag -> spec.addOption(OptionFlags.spec(option, flag))));
    return spec;
  }

  /** Runs with a Spark session that starts only if it is needed, and ends with the command. */
  void call(ParseResult flags, PrintWriter out, PrintWriter err) {
    boolean verbose = flags.matchedOptionValue(VERBOSE.toString(), false);
    try (LazySpark spark = new LazySpark(verbose, flags.hasMatchedOption(TABLE.toString()))) {
      Consumer<String> tell = line -> err.println("hitwalk: " + Usage.printable(line));
      out.print(action.run(flags, spark::get, new Progress.Listeners(tell, tell)));
      out.flush();
    }
  }
}
