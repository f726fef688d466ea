/** Sums and products that keep, or bound, what rounding loses. */
package io.hitwalk.internal.arithmetic;
