package dev.mote.compile;

/**
 * A row, and its place in a series.
 *
 * @param row its number, from 0
 * @param elapsed the time since the row before
 */
public record Moment(long row, double elapsed, Schedule.Cells cells) {}
