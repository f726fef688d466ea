/** Formats that declare their nodes and that one task reads whole: GML, GraphML and Pajek. */
package io.hitwalk.internal.read.document;
