package org.upstate.core.protocol;

import java.util.List;

/** Sound files that are not on this computer's disk. A path is relative, with slashes; the top folder's is empty. */
public interface Library {
    boolean holds(String path);

    /** The paths of the files directly in this folder. */
    List<String> list(String folder);

    default boolean holdsPredictor(String path, String sha256) {
        return false;
    }
}
