/** The HTML page about an output folder. Spark aggregates the tables, and the browser draws. */
package io.hitwalk.internal.report;
