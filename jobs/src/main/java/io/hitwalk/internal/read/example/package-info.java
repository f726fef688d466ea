/** The built-in graphs, which are generated in parallel. */
package io.hitwalk.internal.read.example;
