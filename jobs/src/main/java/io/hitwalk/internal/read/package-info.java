/** What all readers share: options, formats, columns, ids and the wording of errors. */
package io.hitwalk.internal.read;
