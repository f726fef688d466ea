/** The stationary distribution π̂, and the first steps that follow from it. */
package io.hitwalk.internal.stationary;
