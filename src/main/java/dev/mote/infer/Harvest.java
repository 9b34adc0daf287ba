package dev.mote.infer;

import java.util.Map;
import java.util.OptionalDouble;

/**
 * What a sampler hands back.
 *
 * @param values for each free parameter, its value in each draw. Chains are equally long, and stand one after another.
 * @param chains 0 for a population
 * @param weights a population's, which are positive and sum to 1. Chains have none.
 * @param particles the size of each inner filter, or of the population if there is none
 * @param figures further numbers about the run, by their JSON keys, such as acceptance_rate
 * @param isComplete false if it was cancelled, and these are the draws so far
 */
public record Harvest(
        double[][] values,
        int chains,
        double[] weights,
        int particles,
        OptionalDouble logEvidence,
        OptionalDouble logEvidenceError,
        Map<String, Double> figures,
        boolean isComplete) {}
