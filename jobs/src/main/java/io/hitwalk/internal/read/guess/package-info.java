/**
 * Infers the delimiter, the header, an index column and the labels of a matrix from a sample of
 * rows.
 */
package io.hitwalk.internal.read.guess;
