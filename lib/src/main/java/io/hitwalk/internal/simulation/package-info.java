/** Seeded Monte Carlo walks, as an independent check on the solvers. */
package io.hitwalk.internal.simulation;
