/**
 * The command line: options in, one call out. The commands and their options are public API; the
 * classes are internal.
 */
package io.tuckerflow.cli;
