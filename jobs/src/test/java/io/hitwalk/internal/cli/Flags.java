package io.hitwalk.internal.cli;

import io.hitwalk.internal.option.Option;
import java.util.stream.Stream;

/** The command line's surface, as lines of text. */
public final class Flags {
  private Flags() {}

  /** The options of the graph and of every question. */
  public static Stream<Option<?>> options() {
    return Main.parser().getSubcommands().values().stream()
        .filter(command -> command.getCommandSpec().findOption("--output") != null)
        .flatMap(command -> ((Subcommand) command.getCommandSpec().userObject()).options().stream())
        .distinct();
  }

  public static Stream<String> all() {
    return Main.parser().getSubcommands().entrySet().stream()
        .flatMap(
            command ->
                command.getValue().getCommandSpec().options().stream()
                    .map(
                        o ->
                            "flag "
                                + command.getKey()
                                + " "
                                + o.longestName()
                                + (o.arity().max() > 0 ? " VALUE" : "")));
  }
}
