/**
 * Lists and opens files, unpacks their compression and archives, and splits their bytes into lines
 * and fields.
 */
package io.hitwalk.internal.read.file;
