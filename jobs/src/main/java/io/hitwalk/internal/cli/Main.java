package io.hitwalk.internal.cli;

import io.hitwalk.Hitwalk;
import io.hitwalk.errors.InvalidInputException;
import io.hitwalk.errors.NotConvergedException;
import io.hitwalk.errors.StorageException;
import java.io.PrintWriter;
import java.nio.charset.Charset;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.ScopeType;

/** The command line. It parses, runs a command, and turns what happens into an exit code. */
@Command(
    name = "hitwalk",
    description = "Hitting times of second-order random walks, each with a proved error bound.",
    scope = ScopeType.INHERIT,
    mixinStandardHelpOptions = true,
    versionProvider = Main.Versions.class,
    sortOptions = false,
    abbreviateSynopsis = true,
    usageHelpWidth = 100,
    footer = {
      "",
      "Example:",
      "  hitwalk hit --example karate --targets 1,34 --output out",
      "",
      "Exit codes: 0 done, 2 bad usage or input, 3 tolerance not reached, 1 anything else.",
      "After Ctrl-C it is 130, and after SIGTERM 143."
    })
public final class Main {
  /** How the last line of a run that failed begins. */
  static final String ERROR = "hitwalk: error: ";

  private static final int BAD_INPUT = 2;
  private static final int NOT_CONVERGED = 3;

  private record Outcome(int code, String cause) {}

  private Main() {}

  static final class Versions implements CommandLine.IVersionProvider {
    @Override
    public String[] getVersion() {
      return new String[] {"hitwalk " + Hitwalk.version()};
    }
  }

  public static void main(String[] args) {
    Signals signals = Signals.install();
    Outcome outcome =
        execute(
            args,
            new PrintWriter(System.out, true, Charset.defaultCharset()),
            new PrintWriter(System.err, true, Charset.defaultCharset()));
    signals.awaitExitIfReceived();
    // YARN takes a call of System.exit, even with 0, for a failure of its application master.
    if (outcome.code == 0) {
      return;
    }
    if (YarnAttempt.isThisProcess()) {
      String diagnostics = "hitwalk: exit code " + outcome.code + ": " + outcome.cause;
      if (outcome.code != BAD_INPUT && outcome.code != NOT_CONVERGED) {
        // Spark lets YARN try again, and after the last attempt reports this exception.
        throw new IllegalStateException(diagnostics);
      }
      YarnAttempt.failApplication(diagnostics);
    }
    System.exit(outcome.code);
  }

  /** Runs one command, and returns its exit code. An error is the last thing that is printed. */
  public static int run(String[] args, PrintWriter out, PrintWriter err) {
    return execute(args, out, err).code;
  }

  private static Outcome execute(String[] args, PrintWriter out, PrintWriter err) {
    CommandLine parser = parser().setOut(out).setErr(err);
    try {
      if (args.length == 0) {
        parser.usage(err);
        throw new InvalidInputException("No command was given. Choose one of those above.");
      }
      CommandLine.ParseResult parsed = parser.parseArgs(ConfigFile.expand(parser, args));
      if (!CommandLine.printHelpIfRequested(parsed)) {
        if (!parsed.hasSubcommand()) {
          throw new InvalidInputException("No command was given. See hitwalk --help.");
        }
        CommandLine.ParseResult command = parsed.subcommand();
        ((Subcommand) command.commandSpec().userObject()).call(command, out, err);
      }
      return new Outcome(0, "");
    } catch (ParameterException e) {
      return fail(err, Usage.explain(e), BAD_INPUT);
    } catch (InvalidInputException e) {
      return fail(err, String.valueOf(e.getMessage()), BAD_INPUT);
    } catch (NotConvergedException e) {
      return fail(err, String.valueOf(e.getMessage()), NOT_CONVERGED);
    } catch (StorageException e) {
      return fail(err, String.valueOf(e.getMessage()), 1);
    } catch (OutOfMemoryError e) {
      return fail(
          err,
          "The driver ran out of memory. Give it more heap (HITWALK_JAVA_OPTS=-Xmx..., or --driver-memory), or use --layout partitioned.",
          1);
    } catch (Exception e) {
      e.printStackTrace(err);
      return fail(err, e.toString().lines().findFirst().orElse(""), 1);
    } finally {
      out.flush();
    }
  }

  static CommandLine parser() {
    CommandLine parser = new CommandLine(new Main());
    Commands.addTo(parser);
    parser.addSubcommand(new CommandLine.HelpCommand());
    // An id may begin with @, or look like anything else.
    parser.setExpandAtFiles(false).setPosixClusteredShortOptionsAllowed(false);
    return parser;
  }

  private static Outcome fail(PrintWriter err, String message, int code) {
    err.println(ERROR + Usage.printable(message));
    err.flush();
    return new Outcome(code, Usage.printable(message));
  }
}
