package org.upstate.agent.stimulus;

import org.upstate.core.recording.Event;

/** Something that passed the interlock. It must start at the event's planned time, or not at all. */
public sealed interface Stimulus {
    /** The record of it, which is the same on a sham night. */
    Event event();

    /** A sound, at an A-weighted level in dB SPL. */
    record Cue(Event event, Clip clip, double levelDb) implements Stimulus {}

    /** A current, and what takes its place on a sham night. */
    record Burst(Event event, Waveform waveform, Waveform sham) implements Stimulus {}
}
