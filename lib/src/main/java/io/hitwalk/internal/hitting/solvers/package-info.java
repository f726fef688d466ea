/** Sets up the solver for a method. */
package io.hitwalk.internal.hitting.solvers;
