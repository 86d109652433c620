package org.upstate.server.viewer;

import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.upstate.core.recording.Recording;
import org.upstate.core.signal.Electrode;

/**
 * A channel of a recording, as the viewer offers it.
 *
 * @param index its place in the recording, from 0
 */
record Channel(int index, String label, Kind kind, String unit, double rateHz) {
    /** What it records, which decides its filters. A scorer is never sent one of the kind OTHER. */
    enum Kind {
        EEG,
        EOG,
        EMG,
        ECG,
        OTHER
    }

    private static final Pattern SYNC = Pattern.compile(
            "(?i).*(TRIG|STATUS|STIM|MARK|EVENT|SYNC|AUDIO|SOUND|MIC|AUX|ERG|TTL|LOOP|CUE|PHOTO|DIG|CURRENT|T[AD]CS).*|DC ?\\d*");
    private static final Pattern EYES = Pattern.compile("(?i).*EOG.*|([LR]OC|E[12])\\b.*");
    private static final Pattern MUSCLE = Pattern.compile("(?i).*(EMG|CHIN|LEG).*");
    private static final Pattern HEART = Pattern.compile("(?i).*E[CK]G.*");
    private static final Pattern HEAD = Pattern.compile("(?i)(EEG|EXG).*|[MA][12]\\b.*");

    static List<Channel> of(Recording recording) {
        List<Recording.Signal> signals = recording.signals();
        // Where most labels name electrodes, one that names nothing known may well carry the stimulus.
        boolean named = 2
                        * signals.stream()
                                .filter(signal -> kind(signal, true) != Kind.OTHER)
                                .count()
                >= signals.size();
        return IntStream.range(0, signals.size())
                .mapToObj(i -> {
                    Recording.Signal signal = signals.get(i);
                    return new Channel(
                            i,
                            signal.label(),
                            kind(signal, named),
                            signal.voltage() ? "µV" : signal.unit(),
                            signal.rateHz());
                })
                .toList();
    }

    private static Kind kind(Recording.Signal signal, boolean named) {
        String label = signal.label();
        if (!signal.voltage() || SYNC.matcher(label).matches()) {
            return Kind.OTHER;
        } else if (EYES.matcher(label).matches()) {
            return Kind.EOG;
        } else if (MUSCLE.matcher(label).matches()) {
            return Kind.EMG;
        } else if (HEART.matcher(label).matches()) {
            return Kind.ECG;
        }
        return !named || Electrode.of(label) != null || HEAD.matcher(label).matches() ? Kind.EEG : Kind.OTHER;
    }
}
