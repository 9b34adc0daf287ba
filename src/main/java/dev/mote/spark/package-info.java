/**
 * Mote on Apache Spark 4. It is built with the Maven profile {@code spark}, and touches only the public API, of which it is a
 * part.
 */
@NullMarked
package dev.mote.spark;

import org.jspecify.annotations.NullMarked;
