package dev.mote.infer;

import java.util.List;

/** Where {@link Work} is done. */
public interface Workers {

    /** Returns the results of all the units, in order. */
    List<double[]> run(Problem problem, Work work);
}
