/** The one interface for solving targets, with its request and its result. */
package io.hitwalk.internal.hitting;
