/**
 * Model text to a syntax tree with source positions. It touches only the API's exceptions.
 */
@NullMarked
package dev.mote.language;

import org.jspecify.annotations.NullMarked;
