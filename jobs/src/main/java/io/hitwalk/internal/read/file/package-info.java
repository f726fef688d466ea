/**
 * Lists and opens files, undoes their compression and archives, and cuts their bytes into lines and
 * fields.
 */
package io.hitwalk.internal.read.file;
