/**
 * Recognises tables that would parse as edge lists but hold something else, and refuses them or
 * warns.
 */
package io.hitwalk.internal.read.shape;
