/**
 * Preconditioners for a matrix whose rows are spread over blocks: each block eliminates its
 * interior, and one task solves on the interface between them.
 */
package io.hitwalk.internal.linalg.domain;
