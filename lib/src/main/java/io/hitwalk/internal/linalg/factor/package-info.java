/** Cholesky and LU factors of M-matrices, exact and incomplete. None of them subtracts. */
package io.hitwalk.internal.linalg.factor;
