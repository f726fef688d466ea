/** One value for each block, which is all that an algorithm knows of its layout. */
package io.hitwalk.internal.shard;
