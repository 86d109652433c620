package org.upstate.agent.live;

import static org.upstate.core.protocol.Unit.DECIBELS;
import static org.upstate.core.protocol.Unit.MILLIAMPERES;
import static org.upstate.core.protocol.Unit.SECONDS;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.upstate.agent.output.SoundCard;
import org.upstate.core.BadInputException;
import org.upstate.core.recording.ChannelNames;
import org.upstate.core.signal.StreamInfo;

/**
 * What is plugged in at a bed, besides the amplifier and the sound device.
 *
 * @param channels for each of the amplifier's labels that is mapped by hand, the electrode on it
 * @param arrivalWaitS how long a sample may wait for its packet; NaN when nobody has measured it
 * @param syncLevelDb of the sync channel's pulses, below full scale; NaN for no sync channel
 * @param syncInput the amplifier's channel that the sync channel is wired to
 * @param markers the addresses that get a marker at each stimulus, in both arms
 * @param cuePlayer a presentation computer, which plays the cues in place of the sound device
 */
public record Wiring(
        Map<String, String> channels,
        double arrivalWaitS,
        double syncLevelDb,
        @Nullable String syncInput,
        List<String> markers,
        @Nullable Trigger cuePlayer,
        @Nullable Stimulator stimulator) {
    static final Wiring NONE = new Wiring(Map.of(), Double.NaN, Double.NaN, null, List.of(), null, null);

    /** How a burst reaches the stimulator. */
    public sealed interface Stimulator {
        /** From the scalp to the computer and from the computer to the current, together. */
        double delayS();
    }

    /** A device that starts when a marker reaches this address. */
    public record Trigger(String address, double delayS) implements Stimulator {}

    /**
     * A DC-coupled sound device whose left channel sets the current.
     *
     * @param fullScaleMa the current at its full scale; NaN until that is measured
     */
    public record Analog(String device, double fullScaleMa, double delayS) implements Stimulator {}

    /** The stream under the names of its electrodes. */
    public StreamInfo relabel(StreamInfo stream) {
        List<StreamInfo.Channel> named = new ArrayList<>(stream.channels());
        channels.forEach((label, electrode) -> {
            int index = ChannelNames.find(label, stream.labels())
                    .map(stream.labels()::indexOf)
                    .orElseThrow(() -> new BadInputException(
                            stream.name() + ": has no channel " + label + ", which bed.yaml maps to " + electrode
                                    + "; it has " + String.join(", ", stream.labels())));
            StreamInfo.Channel old = named.get(index);
            named.set(index, new StreamInfo.Channel(electrode, old.lowestUv(), old.highestUv()));
        });
        StreamInfo relabelled = new StreamInfo(stream.name(), stream.rateHz(), named);
        for (String electrode : channels.values()) {
            if (relabelled.labels().stream().filter(electrode::equalsIgnoreCase).count() > 1) {
                throw new BadInputException(stream.name() + ": would have two channels named " + electrode
                        + "; in bed.yaml, give the other one a new name too");
            }
        }
        return relabelled;
    }

    static Wiring read(BedFile file) {
        boolean sync = file.choice("sync", "none", "right").equals("right");
        double syncLevelDb = file.quantity("sync_level", DECIBELS, -80, 0, -20);
        String player = file.text("cue_player");
        double playerDelayS = file.quantity("cue_player_delay", SECONDS, 0, Bed.LONGEST_DELAY_S, 0);
        return new Wiring(
                channels(file),
                file.quantity("arrival_wait", SECONDS, 0, 0.25, Double.NaN),
                sync ? syncLevelDb : Double.NaN,
                file.text("sync_input"),
                file.list("markers"),
                player == null ? null : new Trigger(player, playerDelayS),
                stimulator(file));
    }

    private static Map<String, String> channels(BedFile file) {
        Map<String, String> channels = new LinkedHashMap<>();
        for (String pair : file.list("channels")) {
            String[] sides = pair.split("\\s*=\\s*", -1);
            if (sides.length != 2 || sides[0].isEmpty() || sides[1].isEmpty()) {
                throw file.mistake(
                        "channels",
                        "cannot hold \"" + pair + "\"; allowed: pairs such as Ch1=Fpz, with commas between");
            }
            if (channels.put(sides[0], sides[1]) != null) {
                throw file.mistake("channels", "maps " + sides[0] + " twice");
            }
        }
        return channels;
    }

    private static @Nullable Stimulator stimulator(BedFile file) {
        String trigger = file.text("stimulator_trigger");
        String device = file.text("stimulator_device");
        double fullScaleMa = file.quantity("stimulator_full_scale", MILLIAMPERES, 0.1, 20, Double.NaN);
        double delayS = file.quantity("stimulator_delay", SECONDS, 0, Bed.LONGEST_DELAY_S, 0);
        if (device == null) {
            // Markers go out on sham nights too, and at every cue.
            if (trigger != null
                    && file.list("markers").stream()
                            .anyMatch(marker -> port(marker).equals(port(trigger)))) {
                throw file.mistake(
                        "stimulator_trigger",
                        "cannot share its port with markers, each of which would start the current");
            }
            return trigger == null ? null : new Trigger(trigger, delayS);
        }
        if (trigger != null) {
            throw file.mistake("stimulator_device", "and stimulator_trigger exclude each other");
        }
        if (device.equalsIgnoreCase(SoundCard.DEFAULT_DEVICE)) {
            throw file.mistake(
                    "stimulator_device",
                    "cannot be the default device, where any program's sounds would become current");
        }
        return new Analog(device, fullScaleMa, delayS);
    }

    private static String port(String address) {
        return address.replaceFirst("^[^:]*:", "").replaceFirst("\\?.*", "").toLowerCase(Locale.ROOT);
    }
}
