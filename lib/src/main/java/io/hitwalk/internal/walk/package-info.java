/** The walks, their factored transition matrix, and the sweeps that multiply by it. */
package io.hitwalk.internal.walk;
