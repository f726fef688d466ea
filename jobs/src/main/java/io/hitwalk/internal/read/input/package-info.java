/**
 * The entry points, {@code Inputs} and {@code IdFiles}. They detect a file's format and choose its
 * reader.
 */
package io.hitwalk.internal.read.input;
