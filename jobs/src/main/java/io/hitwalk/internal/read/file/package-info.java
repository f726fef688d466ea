/** Lists, opens and unpacks files, and splits their bytes into lines and fields. */
package io.hitwalk.internal.read.file;
