/** Infers the delimiter, the header, an index column and a matrix's labels from a sample. */
package io.hitwalk.internal.read.guess;
