/** Orders of elimination for symmetric matrices. */
package io.hitwalk.internal.linalg.ordering;
