/** Targets, and what is kept of their times: rows, aggregates and totals. */
package io.hitwalk.internal.result;
