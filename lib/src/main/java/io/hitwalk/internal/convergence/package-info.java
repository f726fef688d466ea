/** What every iterative solve has: its limits, its progress, its snapshots and its outcome. */
package io.hitwalk.internal.convergence;
