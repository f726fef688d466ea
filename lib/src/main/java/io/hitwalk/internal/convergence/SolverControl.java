package io.hitwalk.internal.convergence;

/**
 * How a solver goes about its work.
 *
 * @param accelerated BiCGStab if true, else the plain iteration
 * @param maxSweeps for each column, over all the equations that one solver is given
 */
public record SolverControl(
    boolean accelerated, long maxSweeps, Monitor monitor, Snapshots snapshots) {}
