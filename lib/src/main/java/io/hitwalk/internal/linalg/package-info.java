/** Sparse matrices, and kernels on vectors that interleave several right-hand sides. */
package io.hitwalk.internal.linalg;
