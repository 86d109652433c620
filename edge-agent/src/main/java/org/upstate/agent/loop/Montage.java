package org.upstate.agent.loop;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.upstate.core.BadInputException;
import org.upstate.core.protocol.Gate;
import org.upstate.core.protocol.Protocol;
import org.upstate.core.protocol.Signals;
import org.upstate.core.recording.ChannelNames;

/** Which of a source's channels a protocol uses, and for what. Labels are the source's own. */
public final class Montage {
    private static final int MOST_EXTRA_STAGING = 2;

    /** The mean of some channels, less the mean of others. */
    record Mean(List<String> channels, List<String> reference, double leaveOutAboveUv) {
        Stream<String> labels() {
            return Stream.concat(channels.stream(), reference.stream());
        }
    }

    final Mean eeg;
    final Mean spindles;
    /** The live stager's EEG, the main channel first; empty when it is not needed. */
    final List<Mean> staging = new ArrayList<>();

    final @Nullable Mean eog;
    final @Nullable Mean emg;
    /** The channels of delta, alpha and gamma; empty when the DAG ratio is not needed. */
    final List<List<String>> dag = new ArrayList<>();

    private final String source;
    private final List<String> labels;
    private final @Nullable String only;

    /**
     * Finds the protocol's channels among the labels, or says which is missing.
     *
     * @param source the file or device, for messages
     */
    public Montage(Protocol protocol, LoopSettings settings, String source, List<String> labels) {
        this.source = source;
        this.labels = labels;
        String channel = settings.channel();
        this.only = channel == null ? null : require(channel, "--channel names");
        Signals signals = protocol.signals();
        Gate.Stager stager = settings.hypnogram() == null ? protocol.gate().stager() : Gate.Stager.TECHNICIAN;
        eeg = mean(signals.eeg(), "signals.eeg");
        spindles = mean(signals.spindles(), "signals.spindles");
        boolean live = stager == Gate.Stager.LIVE;
        if (live) {
            Mean main = mean(signals.staging(), "signals.staging");
            staging.add(main);
            present(signals.moreStaging())
                    .filter(label -> !main.channels.equals(List.of(label)))
                    .limit(MOST_EXTRA_STAGING)
                    .forEach(label -> staging.add(single(label, main.reference)));
        }
        eog = live ? auxiliary(signals.eog()) : null;
        emg = live ? auxiliary(signals.emg()) : null;
        if (stager == Gate.Stager.DAG) {
            Gate.Dag bands = protocol.gate().dag();
            dag.addAll(
                    List.of(band(bands.delta(), "delta"), band(bands.alpha(), "alpha"), band(bands.gamma(), "gamma")));
        }
    }

    /** The channels whose mean is the signal that the loop follows. */
    public List<String> signalChannels() {
        return eeg.channels;
    }

    /** The channels whose mean is subtracted from it. */
    public List<String> referenceChannels() {
        return eeg.reference;
    }

    /** Whether the loop reads this channel at all. */
    public boolean uses(String label) {
        return dag.stream().anyMatch(band -> band.contains(label))
                || Stream.concat(Stream.of(eeg, spindles, eog, emg), staging.stream())
                        .anyMatch(mean -> mean != null && mean.labels().anyMatch(label::equals));
    }

    /** The channel's place in a frame, for a name that a person typed. */
    int index(String name) {
        return labels.indexOf(require(name, "was asked for"));
    }

    String label(int index) {
        return labels.get(index);
    }

    int[] indices(List<String> chosen) {
        return chosen.stream().mapToInt(labels::indexOf).toArray();
    }

    private Mean mean(Signals.Signal signal, String key) {
        if (only != null) {
            return single(only, List.of());
        }
        List<String> channels = signal.firstOf()
                ? List.of(present(signal.channels())
                        .findFirst()
                        .orElseThrow(() -> missing(String.join(" or ", signal.channels()), key + " needs")))
                : requireAll(signal.channels(), key);
        return new Mean(channels, requireAll(signal.reference(), key + ".reference"), signal.leaveOutAboveUv());
    }

    private @Nullable Mean auxiliary(List<String> names) {
        return present(names).findFirst().map(label -> single(label, List.of())).orElse(null);
    }

    private List<String> band(Gate.Dag.Band band, String name) {
        if (only != null) {
            return List.of(only);
        }
        List<String> scalp = labels.stream().filter(ChannelNames::isOnScalp).toList();
        if (band.channels().isEmpty()) {
            return scalp.isEmpty() ? eeg.channels : scalp;
        }
        return requireAll(band.channels(), "gate.dag." + name);
    }

    private static Mean single(String label, List<String> reference) {
        return new Mean(List.of(label), reference, Double.POSITIVE_INFINITY);
    }

    private Stream<String> present(List<String> names) {
        return only != null ? Stream.empty() : names.stream().flatMap(name -> find(name).stream());
    }

    private List<String> requireAll(List<String> names, String key) {
        return names.stream().map(name -> require(name, key + " needs")).toList();
    }

    private String require(String name, String who) {
        return find(name).orElseThrow(() -> missing(name, who));
    }

    private BadInputException missing(String name, String who) {
        return new BadInputException(source + ": has no channel " + name + ", which " + who + "; it has "
                + (labels.isEmpty() ? "no voltages" : String.join(", ", labels)));
    }

    private Optional<String> find(String name) {
        return ChannelNames.find(name, labels);
    }
}
