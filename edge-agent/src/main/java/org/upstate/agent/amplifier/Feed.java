package org.upstate.agent.amplifier;

import java.io.Closeable;
import java.io.IOException;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.upstate.core.signal.StreamInfo;

/** What a driver reports to, on the one thread that runs it. */
interface Feed {
    /** For {@link #describe}: the driver reports every loss itself. */
    int COUNTED = 0;
    /** For {@link #describe}: only the clock can show a loss. */
    int UNCOUNTED = 1;

    /** Has this closed when the connection or the source ends, the newest first. */
    <T extends Closeable> T own(T resource) throws IOException;

    /** The silence after which a connection is given up. */
    int timeoutMs();

    /**
     * Starts a stream, which has nothing to do with any before it.
     *
     * @param blindFrames a loss of any multiple of this many frames is invisible to the driver
     * @throws IOException if it is not the stream that the source began with
     */
    void describe(double rateHz, List<StreamInfo.Channel> channels, int blindFrames) throws IOException;

    /** Marks the frame this far from the first of the next {@link #samples}. */
    void mark(long offset, String type, String description);

    /** Hands over whole frames in microvolts, and the array with them. */
    void samples(float[] uv, long arrivalNanos);

    /** This many frames are missing before the next. */
    void lost(long frames);

    /** An unknown number of frames is missing before the next. */
    void interrupted(String why);

    /** Why the samples from now on must not be acted on, or null. */
    void doubt(@Nullable String why);

    /** What needs attention but leaves the samples good, or null. */
    void warn(@Nullable String what);

    /** Tells the technician, unless it has been said before. */
    void notice(String text);
}
