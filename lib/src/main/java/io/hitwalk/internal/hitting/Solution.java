package io.hitwalk.internal.hitting;

import io.hitwalk.internal.convergence.Outcome;
import io.hitwalk.internal.shard.Shards;
import java.util.List;

/**
 * A solver's answer for one batch.
 *
 * @param times each block's values, sealed; the receiver frees them
 * @param outcomes one for each column
 */
public record Solution(Shards<Times> times, List<Outcome> outcomes) {}
