package io.hitwalk.internal.stationary;

import org.jspecify.annotations.Nullable;

/**
 * How π̂ was found.
 *
 * @param residual the largest of |P̂ᵀπ̂ − π̂| / π̂
 * @param problem why it cannot be trusted, or null
 */
public record StationaryReport(
    String method, long closedClasses, long sweeps, double residual, @Nullable String problem) {}
