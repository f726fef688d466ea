/** {@code Shards} as RDDs, and the cleanup, retries and progress reports of Spark jobs. */
package io.hitwalk.internal.spark;
