package org.upstate.agent.live;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.function.ToIntFunction;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.upstate.agent.loop.Reason;
import org.upstate.agent.marker.MarkerOutlet;
import org.upstate.agent.marker.Markers;
import org.upstate.agent.output.Output;
import org.upstate.agent.output.SoundCard;
import org.upstate.agent.output.TriggeredOutput;
import org.upstate.agent.stimulus.Stimulus;
import org.upstate.core.recording.Event;

/** The devices that a night's stimuli and markers go to. */
final class Outputs implements AutoCloseable {
    /** None at all. */
    static final Outputs NONE = new Outputs();

    /** Only the first line of a trigger box starts a stimulator. */
    private static final int START_CODE = 1;

    private final List<Output> devices = new ArrayList<>();
    private final List<MarkerOutlet> markers = new ArrayList<>();
    private @Nullable Output cues;
    private @Nullable Output bursts;
    private boolean closed;

    private Outputs() {}

    /** Each device is opened in both arms, so that a sham night fails and is timed as any other. */
    static Outputs open(Plan plan, Bed bed, Route route, Door door) throws IOException {
        Outputs all = new Outputs();
        Codes codes = new Codes(plan.protocol());
        try {
            for (String address : route.markers) {
                all.markers.add(Markers.open(address));
            }
            door.onCommit((stimulus, nanos) -> all.mark(codes, stimulus.event(), nanos));
            if (route.soundDevice != null) {
                all.cues = all.add(SoundCard.open(
                        bed.soundOn(route.soundDevice),
                        bed.wiring().syncLevelDb(),
                        plan.protocol().volume().backgroundDb(),
                        plan.sham(),
                        door));
            } else if (route.cuePlayer != null) {
                all.cues = all.add(triggered(route.cuePlayer, plan.sham(), codes::of, door));
            }
            if (route.stimulator instanceof Wiring.Trigger trigger) {
                all.bursts = all.add(triggered(trigger, plan.sham(), burst -> START_CODE, door));
            } else if (route.stimulator instanceof Wiring.Analog analog) {
                SoundCard.Settings line = new SoundCard.Settings(
                        analog.device(),
                        bed.sound().bufferS(),
                        analog.delayS(),
                        bed.sound().loudness());
                all.bursts = all.add(SoundCard.openForCurrent(
                        line,
                        bed.wiring().syncLevelDb(),
                        analog.fullScaleMa(),
                        bed.ceilings().peakMa(),
                        plan.sham(),
                        door));
            }
            return all;
        } catch (IOException | RuntimeException error) {
            all.close();
            throw error;
        }
    }

    /** Null when nothing real gives this kind. */
    @Nullable
    Output of(Stimulus stimulus) {
        return stimulus instanceof Stimulus.Cue ? cues : bursts;
    }

    boolean reachSleeper() {
        return !devices.isEmpty();
    }

    void cancel(Reason reason) {
        for (int i = 0; i < devices.size(); i++) {
            devices.get(i).cancel(reason);
        }
    }

    /** Allocates nothing, since the loop's thread asks at every block. */
    @Nullable
    String fault(long nowNanos) {
        String cueFault = cues == null ? null : cues.fault(nowNanos);
        return cueFault != null || bursts == null ? cueFault : bursts.fault(nowNanos);
    }

    List<String> troubles() {
        return Stream.concat(
                        devices.stream().map(Output::trouble), markers.stream().map(MarkerOutlet::trouble))
                .flatMap(Stream::ofNullable)
                .toList();
    }

    int underruns() {
        return devices.stream()
                .mapToInt(device -> device instanceof SoundCard card ? card.underruns() : 0)
                .sum();
    }

    @Override
    public void close() {
        if (!closed) {
            closed = true;
            devices.forEach(Output::close);
            markers.forEach(MarkerOutlet::close);
        }
    }

    private Output add(Output device) {
        devices.add(device);
        return device;
    }

    private void mark(Codes codes, Event stimulus, long nanos) {
        for (MarkerOutlet outlet : markers) {
            var unused = outlet.send(codes.of(stimulus), Codes.name(stimulus), nanos);
        }
    }

    private static Output triggered(Wiring.Trigger trigger, boolean sham, ToIntFunction<Event> codes, Door door)
            throws IOException {
        MarkerOutlet outlet = sham ? Markers.openMuted(trigger.address()) : Markers.open(trigger.address());
        return new TriggeredOutput(outlet, trigger.delayS(), codes, door);
    }
}
