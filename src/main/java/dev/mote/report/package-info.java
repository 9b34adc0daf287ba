/**
 * A run as one HTML page of charts, which Apache ECharts draws in the browser. It may touch the compiler, the data's rows, the
 * engine's arrays, the filter, the smoothers' rows and the predictions.
 */
@NullMarked
package dev.mote.report;

import org.jspecify.annotations.NullMarked;
