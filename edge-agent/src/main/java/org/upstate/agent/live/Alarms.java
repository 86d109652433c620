package org.upstate.agent.live;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.upstate.agent.preflight.LeadMeter;
import org.upstate.core.recording.ChannelNames;
import org.upstate.core.recording.Event;

/** Decides what needs a person now, and journals each alarm as it begins. Its own thread steps it. */
final class Alarms {
    /** Ten seconds, which a turn in bed does not last. */
    private static final int BAD_WINDOWS = 5;

    private static final double LOST_RMS_UV = 400;
    private static final double LOST_MAINS_UV = 150;
    /** Current swamps leads in one arm alone, so they are not judged until it is well over. */
    private static final double AFTER_CURRENT_S = 10;

    private static final long SILENT_NANOS = 3_000_000_000L;

    final LeadMeter meter;

    private final Rig rig;
    private final List<String> labels;
    private final Queue<LeadMeter.Window> windows = new ConcurrentLinkedQueue<>();
    private final boolean[] watched;
    private final int[] badFor;
    private final @Nullable String[] faults;
    private long freshNanos = System.nanoTime();
    private volatile Map<String, String> raised = Map.of();

    Alarms(Rig rig) {
        this.rig = rig;
        labels = rig.feed.info().labels();
        meter = new LeadMeter(rig.feed.info(), windows::add);
        watched = new boolean[labels.size()];
        badFor = new int[labels.size()];
        faults = new String[labels.size()];
    }

    /** A sentence each. */
    List<String> all() {
        return List.copyOf(raised.values());
    }

    boolean step() {
        for (LeadMeter.Window window = windows.poll(); window != null; window = windows.poll()) {
            if (window.startS() > rig.door.currentUntilS() + AFTER_CURRENT_S) {
                judge(window);
            }
        }
        Map<String, String> now = new LinkedHashMap<>();
        amplifier().ifPresent(text -> now.put("amplifier", text));
        leads().ifPresent(text -> now.put("lead", text));
        output().ifPresent(text -> now.put("output", text));
        now.forEach((kind, text) -> {
            if (!text.equals(raised.get(kind))) {
                rig.door.events.add(Event.at(Event.ALARM, rig.door.timeS(), kind, text));
            }
        });
        raised = now;
        return false;
    }

    private void judge(LeadMeter.Window window) {
        for (int channel = 0; channel < labels.size(); channel++) {
            String label = labels.get(channel);
            LeadMeter.Reading reading = window.leads().get(channel);
            boolean wild = reading.rmsUv() > LOST_RMS_UV || reading.mainsUv() > LOST_MAINS_UV;
            String fault = wild ? "noisy" : reading.fault();
            boolean followed = rig.driver.montage().uses(label);
            // An electrode that was never connected, or is the amplifier's own reference, has not been lost.
            watched[channel] |= fault == null
                    ? followed || ChannelNames.isOnScalp(label) || label.matches("(?i).*(EOG|EMG|chin).*")
                    : followed && !rig.driver.montage().referenceChannels().contains(label);
            badFor[channel] = fault == null ? 0 : badFor[channel] + 1;
            if (badFor[channel] <= BAD_WINDOWS) {
                faults[channel] = fault;
            }
        }
    }

    private Optional<String> leads() {
        Map<String, String> spares = rig.driver.spares();
        List<String> lost = IntStream.range(0, labels.size())
                .filter(channel -> badFor[channel] >= BAD_WINDOWS && !spares.containsKey(labels.get(channel)))
                .filter(channel -> watched[channel] || spares.containsValue(labels.get(channel)))
                .mapToObj(channel -> labels.get(channel) + " (" + faults[channel] + ")")
                .toList();
        return lost.isEmpty()
                ? Optional.empty()
                : Optional.of((lost.size() == 1 ? "Lost lead: " : "Lost leads: ")
                        + String.join(", ", lost.subList(0, Math.min(6, lost.size())))
                        + (lost.size() > 6 ? " and more." : "."));
    }

    private Optional<String> amplifier() {
        String trouble = rig.feed.trouble();
        if (trouble == null && !rig.door.stale()) {
            freshNanos = System.nanoTime();
        }
        if (System.nanoTime() - freshNanos < SILENT_NANOS) {
            return Optional.empty();
        }
        // While it is away, the cause changes with each try to reach it.
        boolean silent = rig.door.stale();
        return Optional.of(
                silent ? "No samples are coming from the amplifier in time." : "The amplifier: " + trouble + ".");
    }

    private Optional<String> output() {
        String fault = rig.door.fault();
        return fault != null
                ? Optional.of("Stimulation has stopped for the night, and recording goes on: " + fault + ".")
                : rig.troubles().stream().findFirst().map(trouble -> "An output is away: " + trouble + ".");
    }
}
