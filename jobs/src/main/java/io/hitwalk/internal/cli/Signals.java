package io.hitwalk.internal.cli;

import java.io.PrintStream;
import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandleProxies;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.MethodType;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.locks.LockSupport;

/**
 * Ends the process on Ctrl-C or SIGTERM with one line. The JVM's shutdown hooks then stop Spark and
 * tidy the output folder. A second signal ends the process without waiting for them.
 */
final class Signals {
  /** By the shells' convention, the exit code after a signal is this plus its number. */
  private static final int SIGNALLED = 128;

  private final PrintStream err = System.err;
  private final AtomicBoolean received = new AtomicBoolean();

  private Signals() {}

  static Signals install() {
    Signals signals = new Signals();
    signals.handle("HUP", 1);
    signals.handle("INT", 2);
    signals.handle("TERM", 15);
    return signals;
  }

  /**
   * A shutdown hook would not do: it cannot tell a signal from a crash, and runs beside Spark's
   * own. {@code sun.misc.Signal} is called by reflection, since javac warns of any direct use.
   */
  private void handle(String name, int number) {
    Runnable stop = () -> stop(name, SIGNALLED + number);
    try {
      Class<?> signal = Class.forName("sun.misc.Signal");
      Class<?> handler = Class.forName("sun.misc.SignalHandler");
      MethodHandle run =
          MethodHandles.publicLookup()
              .findVirtual(Runnable.class, "run", MethodType.methodType(void.class))
              .bindTo(stop);
      signal
          .getMethod("handle", signal, handler)
          .invoke(
              null,
              signal.getConstructor(String.class).newInstance(name),
              MethodHandleProxies.asInterfaceInstance(
                  handler, MethodHandles.dropArguments(run, 0, signal)));
    } catch (ReflectiveOperationException unavailable) {
      // Windows has no SIGHUP, and under -Xrs the JVM leaves every signal to the system.
    }
  }

  private void stop(String name, int exitCode) {
    if (received.getAndSet(true)) {
      Runtime.getRuntime().halt(exitCode);
    }
    // Stopping Spark makes every running job fail, and many threads report that. Closing the
    // stream silences them all, whatever the log's configuration.
    synchronized (err) {
      err.println(Main.ERROR + "Stopped by SIG" + name + ".");
      err.close();
    }
    System.exit(exitCode);
  }

  /** After a signal this never returns, so that the exit code is the signal's. */
  void awaitExitIfReceived() {
    while (received.get()) {
      LockSupport.park();
    }
  }
}
