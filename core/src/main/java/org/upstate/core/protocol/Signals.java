package org.upstate.core.protocol;

import java.util.List;

/**
 * The signals that the loop derives from the amplifier's channels.
 *
 * @param eeg the one in which slow waves are found
 * @param moreStaging further EEG channels for the live stager; those that are present are used
 * @param eog names to try for an eye channel, which may be absent
 * @param emg names to try for a chin channel, which may be absent
 */
public record Signals(
        Signal eeg, Signal spindles, Signal staging, List<String> moreStaging, List<String> eog, List<String> emg) {

    /**
     * The mean of some channels, less the mean of the reference channels.
     *
     * @param firstOf whether to take only the first channel that is present
     * @param leaveOutAboveUv a channel that spans more than this in 5 s is left out of the mean; may be infinite
     */
    public record Signal(List<String> channels, boolean firstOf, List<String> reference, double leaveOutAboveUv) {
        static Signal read(Section parent, String key, Signal fallback) {
            if (!parent.has(key)) {
                return fallback;
            }
            Section section = parent.section(key);
            List<String> mean = section.texts("mean_of");
            List<String> first = section.texts("first_of");
            if (!mean.isEmpty() && !first.isEmpty()) {
                throw section.mistake("first_of", "cannot stand beside mean_of; keep one of them");
            }
            boolean named = !mean.isEmpty() || !first.isEmpty();
            return new Signal(
                    named ? (first.isEmpty() ? mean : first) : fallback.channels,
                    named ? mean.isEmpty() : fallback.firstOf,
                    section.texts("reference", fallback.reference.toArray(String[]::new)),
                    section.quantity("leave_out_above", Unit.MICROVOLTS, 50, 10_000, Double.POSITIVE_INFINITY));
        }
    }

    static Signals read(Section section) {
        List<String> frontal = List.of("Fz", "Fpz", "AFz", "F3", "F4", "FCz", "Cz", "C3", "C4", "Fp1", "Fp2", "EEG");
        Signal eeg = Signal.read(section, "eeg", new Signal(frontal, true, List.of(), Double.POSITIVE_INFINITY));
        return new Signals(
                eeg,
                Signal.read(section, "spindles", eeg),
                Signal.read(section, "staging", eeg),
                section.texts("more_staging", "C3", "C4"),
                section.texts("eog", "EOG", "E1", "LOC", "EOG1", "EOGL", "LEOG", "HEOG", "E2", "ROC"),
                section.texts("emg", "EMG", "Chin", "EMG1", "Chin1", "ChinZ"));
    }
}
