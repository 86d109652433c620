package org.upstate.core.recording;

/** The sleep stages of the AASM manual. */
public enum Stage {
    W,
    N1,
    N2,
    N3,
    R;

    /** Whether this is N2 or N3, the stages of slow waves and spindles. */
    public boolean isN2OrN3() {
        return this == N2 || this == N3;
    }
}
