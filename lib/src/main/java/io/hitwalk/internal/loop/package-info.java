/** Iterations over blocks of rows: named vectors, exchanges and reductions, in any layout. */
package io.hitwalk.internal.loop;
