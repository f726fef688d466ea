/** Adjacency matrices: delimited text, Matrix Market and SciPy's npz files. */
package io.hitwalk.internal.read.matrix;
