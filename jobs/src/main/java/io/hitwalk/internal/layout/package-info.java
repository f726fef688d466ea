/** Where blocks live and where batches run, and the memory model that chooses. */
package io.hitwalk.internal.layout;
