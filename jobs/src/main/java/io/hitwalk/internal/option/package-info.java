/**
 * The options. Each is declared once, as an {@link io.hitwalk.internal.option.Option}. The command
 * line, config files, the summary and the checkpoints' digest follow from the declarations.
 */
package io.hitwalk.internal.option;
