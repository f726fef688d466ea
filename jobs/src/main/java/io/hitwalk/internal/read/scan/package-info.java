/** The Spark job that runs the readers once and caches their chunks as an {@code Input}. */
package io.hitwalk.internal.read.scan;
