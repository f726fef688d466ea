/** A run's checkpoints: the digest that names them, and those of earlier format versions. */
package io.hitwalk.internal.resume;
