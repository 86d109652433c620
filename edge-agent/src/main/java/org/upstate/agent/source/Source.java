package org.upstate.agent.source;

import java.io.Closeable;
import java.io.IOException;
import org.jspecify.annotations.Nullable;
import org.upstate.core.signal.SampleBlock;
import org.upstate.core.signal.StreamInfo;

/** A stream of samples: an amplifier, a file or a simulated sleeper. One thread reads it. */
public interface Source extends Closeable {
    /**
     * A marker of the amplifier's own, such as a trigger input.
     *
     * @param sample counted as {@link SampleBlock#firstSample} is
     * @param type as in a BrainVision marker file, such as {@code Stimulus}
     */
    record Mark(long sample, String type, String description) {
        /** A trigger code as Brain Products writes it: {@code S}, then the number right-aligned in three places. */
        public static String trigger(long code) {
            String digits = Long.toString(code);
            return "S" + " ".repeat(Math.max(0, 3 - digits.length())) + digits;
        }
    }

    StreamInfo info();

    /**
     * Fills the block with the next frames, up to its capacity and never across a gap. A source that {@link
     * #pacesItself} hands over what has arrived, and after waiting 100 ms in vain leaves the block with <b>no
     * frames</b>, so that the reader is never stuck.
     *
     * @return false once the stream has ended
     */
    boolean read(SampleBlock block) throws IOException;

    /**
     * True for a real amplifier, whose samples come in their own time. Its sample 0 is the first to arrive after the
     * first {@link #read}, and it never ends before it is closed. Any other source is as fast as it is read.
     */
    default boolean pacesItself() {
        return false;
    }

    /**
     * When the last frame of the block just read reached this computer, on {@link System#nanoTime}'s clock. Ask after
     * each {@link #read}, on the same thread: the time was taken at the socket, however long the block then waited.
     * For an LSL stream it is the sender's time stamp on our clock, which leaves out the network's delay.
     */
    default long arrivalNanos() {
        return System.nanoTime();
    }

    /** Why the block just read may be recorded but not acted on, such as BioSemi's CMS out of range; else null. */
    default @Nullable String doubt() {
        return null;
    }

    /** Takes the oldest marker of the blocks read so far, or null. Ask on the reading thread. */
    default @Nullable Mark pollMark() {
        return null;
    }

    /** Whether samples are coming now. Any thread may ask. */
    default boolean isConnected() {
        return true;
    }

    /** What a technician should put right, in a line: why no samples come, a doubt, a low battery. Any thread. */
    default @Nullable String trouble() {
        return null;
    }
}
