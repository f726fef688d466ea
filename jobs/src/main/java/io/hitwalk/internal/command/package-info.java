/** One class for each command. */
package io.hitwalk.internal.command;
