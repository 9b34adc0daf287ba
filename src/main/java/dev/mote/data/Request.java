package dev.mote.data;

import java.util.List;

/**
 * What a model needs from its data. Names are flat: the model's {@code y[2]} is {@code y2}.
 *
 * @param observations the columns that the model scores; a cell may be missing
 * @param inputs the covariates; a missing cell is an error
 * @param usesElapsedTime whether the transition reads {@code dt} or has {@code every}. If not, equal times are
 *     refused, and uneven numeric times get a note.
 */
public record Request(List<String> observations, List<String> inputs, boolean usesElapsedTime) {}
