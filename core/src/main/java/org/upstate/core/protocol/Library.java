package org.upstate.core.protocol;

import java.util.List;

/** Sounds and predictors that are not on this computer's disk. A path is relative, with slashes; the top folder's is empty. */
public interface Library {
    boolean holds(String path);

    /** The paths of the files directly in this folder. */
    List<String> list(String folder);

    /** Whether the predictor at this path is the one with this hash. */
    default boolean holdsPredictor(String path, String sha256) {
        return false;
    }
}
