/** Refuses, or warns of, tables that would parse as edge lists but hold something else. */
package io.hitwalk.internal.read.shape;
