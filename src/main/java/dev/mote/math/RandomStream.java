package dev.mote.math;

import dev.mote.program.Routine;
import dev.mote.program.Word;
import java.util.ArrayList;
import java.util.List;

/**
 * The random blocks of one place in a kernel, for one particle at one row.
 *
 * @param key the seed's two halves, the filter's number and the pass within the row
 * @param site tells the places in a kernel apart
 */
public record RandomStream(List<Word> key, Word particle, Word row, Word site) {
    /** Declares a routine's next parameters to be a stream, as {@link #words} passes it. */
    static RandomStream declare(Routine.Parameters parameters) {
        return new RandomStream(
                parameters.words(Threefry.WORDS), parameters.word(), parameters.word(), parameters.word());
    }

    List<Word> words() {
        List<Word> words = new ArrayList<>(key);
        words.addAll(List.of(particle, row, site));
        return words;
    }

    /** A rejection sampler takes a new block for each attempt. */
    public List<Word> block(Word attempt) {
        return Threefry.block(key, List.of(particle, row, site, attempt));
    }
}
