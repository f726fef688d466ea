/**
 * Solves with a Laplacian plus a low-rank update for each right-hand side, through one shared
 * factor.
 */
package io.hitwalk.internal.linalg.laplacian;
