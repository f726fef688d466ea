/** Ids, blocks of arcs with their attributes, and the routing of arc values between blocks. */
package io.hitwalk.internal.graph;
