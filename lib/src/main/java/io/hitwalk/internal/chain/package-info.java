/** Linear equations in a walk's transition matrix, solved with a proved bound. */
package io.hitwalk.internal.chain;
