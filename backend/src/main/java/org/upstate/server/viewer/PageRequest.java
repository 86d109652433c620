package org.upstate.server.viewer;

import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.upstate.core.BadInputException;
import org.upstate.server.web.Refusals;

/**
 * A page of signal that someone asks for.
 *
 * @param columns the page's width in pixels
 * @param reference the channels whose mean a trace may be set against
 * @param notchHz 0 for none
 */
record PageRequest(
        double fromS, double durationS, int columns, List<Trace> traces, List<Integer> reference, double notchHz) {
    static final int AS_RECORDED = -1;
    static final int REFERENCE = -2;

    private static final double LONGEST_S = 300;
    private static final int MOST_COLUMNS = 8000;
    private static final int MOST_TRACES = 256;
    private static final double LOWEST_HZ = 0.01;
    private static final Pattern TRACE =
            Pattern.compile("(\\d{1,4})_(\\d{1,4}|r|)_(\\d+(?:\\.\\d+)?)_(\\d+(?:\\.\\d+)?)");

    /** A channel less another, less the reference, or as recorded. A filter at 0 Hz is off. */
    record Trace(int channel, int against, double highPassHz, double lowPassHz) {}

    /** Each trace is written {@code CHANNEL_AGAINST_HIGHPASS_LOWPASS}, and may use only the channels on offer. */
    static PageRequest checked(
            double fromS,
            double durationS,
            int columns,
            List<String> traces,
            List<Integer> reference,
            double notchHz,
            List<Channel> offered) {
        if (!(fromS >= 0 && fromS < 1e7 && durationS >= 1 && durationS <= LONGEST_S)) {
            throw new BadInputException("A page starts at 0 s or later and lasts 1 to 300 s, not " + durationS
                    + " s from " + fromS + " s.");
        }
        if (columns < 1 || columns > MOST_COLUMNS || traces.isEmpty() || traces.size() > MOST_TRACES) {
            throw new BadInputException(
                    "A page has 1 to " + MOST_COLUMNS + " columns and 1 to " + MOST_TRACES + " traces.");
        }
        if (notchHz != 0 && notchHz != 50 && notchHz != 60) {
            throw new BadInputException("The notch is at 50 or 60 Hz, or 0 for none, not " + notchHz + ".");
        }
        reference.forEach(channel -> require(Refusals.required(channel, "reference's channel"), offered));
        return new PageRequest(
                fromS,
                durationS,
                columns,
                traces.stream().map(trace -> parse(trace, offered)).toList(),
                reference,
                notchHz);
    }

    private static Trace parse(String text, List<Channel> offered) {
        Matcher parts = TRACE.matcher(text);
        if (!parts.matches()) {
            throw new BadInputException(
                    "A trace is CHANNEL_AGAINST_HIGHPASS_LOWPASS, such as 0_r_0.3_35, not " + text + ".");
        }
        int against = switch (parts.group(2)) {
            case "" -> AS_RECORDED;
            case "r" -> REFERENCE;
            default -> require(Integer.parseInt(parts.group(2)), offered);
        };
        double highPassHz = Double.parseDouble(parts.group(3));
        double lowPassHz = Double.parseDouble(parts.group(4));
        if ((highPassHz != 0 && highPassHz < LOWEST_HZ)
                || (lowPassHz != 0 && lowPassHz <= Math.max(LOWEST_HZ, highPassHz))) {
            throw new BadInputException(
                    "The filters of " + text + " must be 0 or from 0.01 Hz up, with the low-pass above the high-pass.");
        }
        return new Trace(require(Integer.parseInt(parts.group(1)), offered), against, highPassHz, lowPassHz);
    }

    private static int require(int index, List<Channel> offered) {
        if (offered.stream().noneMatch(channel -> channel.index() == index)) {
            throw new BadInputException("There is no channel " + index + " to show.");
        }
        return index;
    }

    int[] channels() {
        return Stream.concat(
                        traces.stream().flatMap(trace -> Stream.of(trace.channel(), trace.against())),
                        reference.stream())
                .mapToInt(Integer::intValue)
                .filter(channel -> channel >= 0)
                .distinct()
                .toArray();
    }
}
