/**
 * The command line. It touches only the public API.
 */
@NullMarked
package dev.mote.cli;

import org.jspecify.annotations.NullMarked;
