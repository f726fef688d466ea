/** The entry points, {@code Inputs} and {@code IdFiles}, which choose a file's reader. */
package io.hitwalk.internal.read.input;
