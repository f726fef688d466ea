/** Hitting times, probabilities, moments and horizons over edge states. */
package io.hitwalk.internal.hitting.states;
