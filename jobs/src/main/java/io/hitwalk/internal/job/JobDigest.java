package io.hitwalk.internal.job;

import io.hitwalk.internal.graph.Block;
import io.hitwalk.internal.graph.Digest;
import io.hitwalk.internal.stationary.MarkovChain;
import io.hitwalk.internal.walk.Transitions;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Consumer;

/**
 * Identifies a job by the SHA-256 of one description of all that affects its result. The input and
 * the named nodes count by their content, not by where they were read from or with which options.
 * Limits on the work are left out, so that a rerun with a higher one goes on.
 */
final class JobDigest {
  /**
   * The version of checkpoints. Raise it when this description changes, or what a saved file means,
   * or when a fault is found that saved work may hold.
   */
  private static final int VERSION = 2;

  private JobDigest() {}

  /**
   * @param request adds what the command asks of the chain, with its nodes resolved to numbers
   */
  static String of(Run run, Consumer<Digest> request) {
    Digest digest = new Digest().add("checkpoints").add(VERSION);
    digest.add("command").add(run.command.name());
    digest.add("id type").add(run.built.idType.dataType().catalogString());
    digest.add("layout").add(run.built.plan.layout());
    digest.add("blocks").addKeys(run.built.graph().blocks().collect(Block::digest).toArray());
    addWalk(digest, run.chain);
    digest.add("alphas").add(run.query.alphas.stream().mapToDouble(alpha -> alpha).toArray());
    digest.add("first step").add(run.spec.firstStep);
    digest.add("solver").add(run.query.solver);
    digest.add("tolerance").add(run.query.tolerance);
    request.accept(digest);
    return digest.finish();
  }

  private static void addWalk(Digest digest, MarkovChain chain) {
    Map<String, Double> parameters = new TreeMap<>(chain.walk().parameters());
    digest.add("walk").add(parameters.size());
    parameters.forEach((name, value) -> digest.add(name).add(value));
    if (parameters.isEmpty()) {
      digest.addKeys(chain.dynamics().steps().collect(Transitions::digest).toArray());
    }
  }
}
