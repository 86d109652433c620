package org.upstate.core.decoding;

import java.util.List;
import org.upstate.core.BadInputException;
import org.upstate.core.recording.ChannelNames;
import org.upstate.core.recording.Recording;

/**
 * How trials are prepared and told apart.
 *
 * @param classes two of them; each is a trial type, or a cue's or task's condition, item or level, or several joined by +
 * @param channels those that are decoded; empty for all the EEG
 * @param smoothingS the length of the moving mean, centred on each time
 * @param clean whether outlying trials are dropped, and outlying channels interpolated
 * @param removeEyes whether independent components that follow the EOG are removed
 * @param shrinkage whether covariances are shrunk, by Ledoit and Wolf's rule
 */
public record DecodingOptions(
        List<String> classes,
        List<String> channels,
        double lowHz,
        double highHz,
        double rateHz,
        double smoothingS,
        boolean clean,
        boolean removeEyes,
        boolean shrinkage) {
    public DecodingOptions {
        classes = classes.stream().map(String::strip).toList();
        channels = List.copyOf(channels);
        if (classes.size() != 2 || classes.contains("") || classes.get(0).equalsIgnoreCase(classes.get(1))) {
            throw new BadInputException("Decoding needs two different classes, such as left,right, not " + classes);
        }
        if (!(rateHz >= 50 && rateHz <= 1000)) {
            throw new BadInputException("The working rate is 50 to 1000 Hz, not " + rateHz);
        }
        if (!((lowHz == 0 || lowHz >= 0.01) && lowHz < highHz && highHz <= rateHz / 2)) {
            throw new BadInputException("The band must rise from 0, or from 0.01 Hz or more, to at most " + rateHz / 2
                    + " Hz (half the working rate), but is " + lowHz + " to " + highHz + " Hz");
        }
        if (!(smoothingS >= 0 && smoothingS <= 1)) {
            throw new BadInputException("Smoothing lasts 0 to 1 s, not " + smoothingS + " s");
        }
    }

    /** What a study decodes unless told otherwise: C5, CP3, C6 and CP4, or none if the recording lacks any. */
    public static List<String> motorChannelsOf(Recording recording) {
        List<String> motor = List.of("C5", "CP3", "C6", "CP4");
        return motor.stream()
                        .allMatch(name ->
                                ChannelNames.find(name, recording.labels()).isPresent())
                ? motor
                : List.of();
    }
}
