/**
 * What all readers share: options, formats, columns, ids, and the wording of errors. The way in is
 * {@code read.input.Inputs}.
 */
package io.hitwalk.internal.read;
