/** A result's tables: their schemas, their rows, and the check on their sizes. */
package io.hitwalk.internal.table;
