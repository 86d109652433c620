package org.upstate.core.recording.simulated;

/** What the electrodes pick up; each channel is a weighted sum of these. */
enum Generator {
    FRONT,
    CENTRE,
    BACK,
    SLOW_WAVES,
    FAST_SPINDLES,
    SLOW_SPINDLES,
    ALPHA,
    /** Vertex waves, sawtooth waves and the early response to a sound. */
    VERTEX,
    GAZE,
    BLINKS,
    MUSCLE,
    MOVEMENT,
    CURRENT,
    /** The motor cortex: positive on the right of the head, and negative on the left. */
    HAND
}
