/**
 * Learning a model's parameters: searches, chains and populations over batches of filters. It may touch the compiler, the
 * data's rows, the engines' interface and the filter.
 */
@NullMarked
package dev.mote.infer;

import org.jspecify.annotations.NullMarked;
