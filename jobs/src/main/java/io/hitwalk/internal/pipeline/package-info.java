/**
 * The steps of a run, from reading to writing. Start at {@link
 * io.hitwalk.internal.pipeline.Pipeline}.
 */
package io.hitwalk.internal.pipeline;
