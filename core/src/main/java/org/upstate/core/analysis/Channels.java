package org.upstate.core.analysis;

import java.util.List;
import java.util.OptionalInt;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.upstate.core.BadInputException;
import org.upstate.core.recording.ChannelNames;
import org.upstate.core.recording.Recording;
import org.upstate.core.signal.Electrode;

/** Finds the channels that the options name. All are places in the recording's list of signals. */
final class Channels {
    /** Spindles reach 16 Hz, and the detectors look a little above them. */
    private static final double LEAST_RATE_HZ = 50;

    private static final Pattern NOT_EEG = Pattern.compile(
            "(?i).*(EOG|EMG|ECG|EKG|CHIN|LEG|RESP|THOR|ABD|FLOW|SNOR|PLETH|S[AP]O2|PULSE|TEMP|POS|LIGHT|TRIG|STATUS|STIM|MARK|EVENT"
                    + "|AUX|ACC|GYRO|EXG|GSR|ERG|AUDIO).*|[LR]OC\\b.*");
    private static final Pattern LIKELY_EEG = Pattern.compile("(?i)EEG.*|E\\d{2,3}");
    private static final List<String> MAIN = List.of("Fz", "Cz", "F3", "F4", "C3", "C4", "Fpz");
    private static final List<String> MAPPED = List.of("Fz", "Cz", "Pz", "Oz", "C3", "C4");

    final List<Integer> eeg;
    final List<Integer> analysed;
    final List<Integer> signal;
    final List<Integer> reference;
    final List<Integer> bad;
    final List<Integer> mapped;
    final boolean averageReference;

    private final List<Recording.Signal> signals;

    Channels(Recording recording, AnalysisOptions options) {
        signals = recording.signals();
        eeg = findEeg();
        List<Integer> named = requireAll(options.signal());
        analysed = options.channels().isEmpty()
                ? Stream.concat(eeg.stream(), named.stream()).distinct().toList()
                : requireAll(options.channels());
        if (analysed.isEmpty()) {
            throw new BadInputException(
                    signals.isEmpty()
                            ? "The recording has annotations only, and no signal"
                            : "The recording has no EEG channel of 50 Hz or more among " + labels()
                                    + "; name one with --channel");
        }
        bad = options.badChannels().stream().map(this::require).toList();
        signal = named;
        averageReference = options.reference().stream().anyMatch(AnalysisOptions.AVERAGE::equalsIgnoreCase);
        reference = averageReference ? eeg : requireAll(options.reference());
        if (averageReference && eeg.size() < 2) {
            throw new BadInputException(
                    "An average reference needs two EEG channels or more; the recording has " + labels());
        }
        mapped = options.mapChannels().isEmpty() ? present(MAPPED) : requireAll(options.mapChannels());
    }

    /** Those that must be read. Bad channels are rebuilt from the rest of the EEG. */
    List<Integer> needed() {
        boolean mending = Stream.concat(analysed.stream(), signal.stream()).anyMatch(bad::contains);
        return Stream.of(analysed, signal, reference, mending ? eeg : List.<Integer>of())
                .flatMap(List::stream)
                .distinct()
                .toList();
    }

    /** The channel to use when none is named. */
    int main(List<Integer> usable) {
        return present(MAIN).stream().filter(usable::contains).findFirst().orElse(usable.get(0));
    }

    /** Unique, even in a file that repeats a label. */
    String label(int channel) {
        String label = signals.get(channel).label();
        long before = signals.stream()
                .limit(channel)
                .filter(other -> other.label().equals(label))
                .count();
        return before == 0 ? label : label + " (" + (before + 1) + ")";
    }

    String labels(List<Integer> channels) {
        return String.join(", ", channels.stream().map(this::label).toList());
    }

    int require(String name) {
        return find(name)
                .orElseThrow(
                        () -> new BadInputException("The recording has no channel " + name + "; it has " + labels()));
    }

    private String labels() {
        return signals.isEmpty()
                ? "none"
                : labels(IntStream.range(0, signals.size()).boxed().toList());
    }

    private List<Integer> findEeg() {
        List<Integer> possible = IntStream.range(0, signals.size())
                .filter(i -> signals.get(i).voltage() && signals.get(i).rateHz() >= LEAST_RATE_HZ)
                .filter(i -> !NOT_EEG.matcher(label(i)).matches())
                .boxed()
                .toList();
        List<Integer> likely = possible.stream()
                .filter(i -> Electrode.of(label(i)) != null
                        || LIKELY_EEG.matcher(label(i)).matches())
                .filter(i -> !Electrode.nameIn(label(i)).matches("[MA][12]"))
                .toList();
        // Caps numbered by bank, as BioSemi's A1 to D32 are, share a few labels with the 10-10 system by accident.
        boolean banks = !placed();
        return likely.isEmpty() || banks ? possible : likely;
    }

    /** Whether labels say where electrodes are. */
    boolean placed() {
        return find("A3").isEmpty() || find("B1").isEmpty();
    }

    private List<Integer> present(List<String> names) {
        return names.stream().flatMapToInt(name -> find(name).stream()).boxed().toList();
    }

    private List<Integer> requireAll(List<String> names) {
        List<Integer> found = names.stream().map(this::require).distinct().toList();
        for (int channel : found) {
            Recording.Signal one = signals.get(channel);
            if (!one.voltage() || one.rateHz() < LEAST_RATE_HZ) {
                throw new BadInputException("The channel " + one.label() + " is in " + one.unit() + " at "
                        + one.rateHz() + " Hz, but EEG is a voltage at 50 Hz or more");
            }
        }
        return found;
    }

    private OptionalInt find(String name) {
        List<String> labels =
                IntStream.range(0, signals.size()).mapToObj(this::label).toList();
        return ChannelNames.find(name, labels).stream()
                .mapToInt(labels::indexOf)
                .findFirst();
    }
}
