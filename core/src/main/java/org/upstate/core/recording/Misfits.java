package org.upstate.core.recording;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import org.upstate.core.recording.Hypnogram.Span;

/** Says how a hypnogram fails to cover a recording. */
final class Misfits {
    /** Programs drop or pad the last epoch, and start scoring on the half minute. */
    private static final double SLACK_S = 60;

    private static final List<Integer> USUAL_EPOCHS_S = List.of(1, 4, 5, 10, 15, 20, 60);

    private Misfits() {}

    static List<String> of(Hypnogram hypnogram, double recordingS) {
        List<Span> spans = hypnogram.spans();
        if (spans.isEmpty()) {
            return List.of("The hypnogram has no scored epoch.");
        }
        double fromS = spans.get(0).onsetS();
        double untilS = spans.get(spans.size() - 1).endS();
        if (fromS >= recordingS || untilS <= 0) {
            return List.of("The hypnogram does not fit this recording: it runs from " + minutes(fromS) + " to "
                    + minutes(untilS) + ", and the recording from 0 to " + minutes(recordingS)
                    + ". Check that they are of the same night, and that their clocks agree.");
        }
        List<String> found = new ArrayList<>();
        if (fromS < -SLACK_S) {
            found.add("The hypnogram starts " + minutes(-fromS) + " before the recording.");
        } else if (hypnogram.startS() > SLACK_S) {
            found.add("The hypnogram starts " + minutes(hypnogram.startS())
                    + " after the recording; the signal before it is unscored.");
        }
        if (untilS > recordingS + SLACK_S) {
            found.add("The hypnogram runs " + minutes(untilS - recordingS)
                    + " past the end of the recording, which lasts " + minutes(recordingS)
                    + ". Check that they are of the same night." + epochHint(hypnogram, recordingS));
        } else if (hypnogram.endS() < recordingS - SLACK_S) {
            found.add("The hypnogram ends " + minutes(recordingS - hypnogram.endS())
                    + " before the recording, which lasts " + minutes(recordingS) + "; the signal after it is unscored."
                    + epochHint(hypnogram, recordingS));
        }
        return found;
    }

    private static String epochHint(Hypnogram hypnogram, double recordingS) {
        double epochS = hypnogram.spans().get(0).durationS();
        if (hypnogram.spans().size() < 10 || hypnogram.spans().stream().anyMatch(span -> span.durationS() != epochS)) {
            return "";
        }
        double epochs = (hypnogram.endS() - hypnogram.startS()) / epochS;
        return USUAL_EPOCHS_S.stream()
                .filter(otherS -> Math.abs(epochs * otherS - recordingS) <= otherS)
                .map(otherS -> " It would fit if its epochs lasted " + otherS + " s.")
                .findFirst()
                .orElse("");
    }

    private static String minutes(double seconds) {
        return String.format(Locale.ROOT, "%.1f min", seconds / 60);
    }
}
