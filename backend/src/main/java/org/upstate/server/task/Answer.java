package org.upstate.server.task;

import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.upstate.core.BadInputException;
import org.upstate.server.session.TaskOnsets;

/**
 * What the browser reports of one step. It is stored as it came.
 *
 * @param place where a picture was dropped, in px from the centre
 * @param right what the browser told the participant, and dropped items by; the scores judge for themselves
 */
record Answer(
        int step,
        @Nullable String response,
        @Nullable Double rtMs,
        @Nullable List<Double> place,
        @Nullable Boolean right,
        TrialTiming timing) {

    private static final int LONGEST_RESPONSE = 4000;
    private static final double MOST = 1e14;

    /**
     * When the stimulus came, and what disturbed it.
     *
     * @param onsetMs by the browser's calendar clock
     * @param soundMs how long after the onset its sound was to leave the output
     * @param pxScale the screen's CSS pixels for each of the task's
     * @param onset the same moment on the server's clock; null if that could not be read
     * @param uncertaintyMs half the round trip to the server, a frame, and the drift since
     * @param triggerMs the scanner's trigger, on the clock of {@code onsetMs}; null if this page saw none
     */
    record TrialTiming(
            double onsetMs,
            @Nullable Double soundMs,
            double frameMs,
            int droppedFrames,
            boolean lostFocus,
            boolean resumed,
            double pxScale,
            TaskOnsets.@Nullable ClockReading onset,
            @Nullable Double uncertaintyMs,
            @Nullable Double triggerMs) {}

    Answer checked() {
        boolean sound = timing != null
                && timing.droppedFrames() >= 0
                && timing.droppedFrames() <= 100_000
                && Stream.of(rtMs, timing.uncertaintyMs()).allMatch(ms -> ms == null || (ms >= 0 && ms < MOST))
                && Stream.of(
                                timing.onsetMs(),
                                timing.triggerMs(),
                                timing.soundMs(),
                                timing.frameMs(),
                                timing.pxScale(),
                                timing.onset() == null ? null : timing.onset().serverMs())
                        .allMatch(value -> value == null || Math.abs(value) < MOST)
                && (place == null
                        || (place.size() == 2 && place.stream().allMatch(px -> px != null && Math.abs(px) < MOST)))
                && (response == null
                        || (response.length() <= LONGEST_RESPONSE
                                && response.codePoints().noneMatch(Answer::cannotBeStored)));
        if (!sound) {
            throw new BadInputException("The answer to step " + step + " is malformed.");
        }
        return this;
    }

    private static boolean cannotBeStored(int letter) {
        return letter == 0 || Character.getType(letter) == Character.SURROGATE;
    }
}
