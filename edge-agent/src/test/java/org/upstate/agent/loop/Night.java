package org.upstate.agent.loop;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.PriorityQueue;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.upstate.agent.stimulus.Ceilings;
import org.upstate.agent.stimulus.Stimulus;
import org.upstate.core.protocol.Presets;
import org.upstate.core.protocol.Protocol;
import org.upstate.core.recording.Event;
import org.upstate.core.recording.Hypnogram;
import org.upstate.core.recording.Stage;
import org.upstate.core.signal.SampleBlock;
import org.upstate.core.signal.StreamInfo;

/** Runs a protocol on made-up EEG, scored as N3 unless told otherwise, and keeps what the loop says. */
class Night implements LoopListener {
    static final double RANGE_UV = 3000;

    final Protocol protocol;
    final List<Event> events = new ArrayList<>();
    final List<Stimulus> stimuli = new ArrayList<>();
    final List<Reason> cancelled = new ArrayList<>();
    final List<Event> cutShort = new ArrayList<>();
    final List<Hypnogram.Span> spans = new ArrayList<>(List.of(new Hypnogram.Span(0, 1e6, Stage.N3)));
    List<String> channels = List.of("Fz", "Fpz", "Cz", "CPz");
    double rateHz = 100;
    double latencyS = 0.05;
    long seed = 1;
    Ceilings ceilings = Ceilings.DEFAULT;
    boolean armed = true;
    Loop loop;

    private record Command(double timeS, Consumer<Night> action) {}

    private final PriorityQueue<Command> commands = new PriorityQueue<>(Comparator.comparingDouble(Command::timeS));
    private long sample;

    Night(String preset, String... overrides) {
        protocol = Protocol.parse(preset, Presets.text(preset), Path.of(""), List.of(overrides));
    }

    Night channels(String labels) {
        channels = List.of(labels.split(" "));
        return this;
    }

    Night rate(double hertz) {
        rateHz = hertz;
        return this;
    }

    /** Scores the night as this stage from this time on. */
    Night from(double timeS, Stage stage) {
        Hypnogram.Span last = spans.remove(spans.size() - 1);
        if (timeS > last.onsetS()) {
            spans.add(new Hypnogram.Span(last.onsetS(), timeS - last.onsetS(), last.stage()));
        }
        spans.add(new Hypnogram.Span(timeS, 1e6, stage));
        return this;
    }

    /** Leaves the staging to the protocol. */
    Night unscored() {
        spans.clear();
        return this;
    }

    Night at(double timeS, Consumer<Night> action) {
        commands.add(new Command(timeS, action));
        return this;
    }

    void loseSamples(double durationS) {
        sample += Math.round(durationS * rateHz);
    }

    Night run(double durationS, Eeg eeg) {
        StreamInfo stream = new StreamInfo(
                "test",
                rateHz,
                channels.stream()
                        .map(label -> new StreamInfo.Channel(label, -RANGE_UV, RANGE_UV))
                        .toList());
        Hypnogram hypnogram = spans.isEmpty() ? null : new Hypnogram(spans);
        loop = new Loop(
                protocol, stream, new LoopSettings(null, hypnogram, latencyS, seed, ceilings, Runnable::run), this);
        if (armed) {
            loop.arm(true);
        }
        SampleBlock block = new SampleBlock(channels.size(), 1);
        for (; sample < durationS * rateHz; sample++) {
            while (!commands.isEmpty() && commands.peek().timeS <= sample / rateHz) {
                commands.poll().action.accept(this);
            }
            for (int c = 0; c < channels.size(); c++) {
                block.uv()[c] = (float) eeg.uv(channels.get(c), sample / rateHz);
            }
            block.holds(sample, 1);
            loop.accept(block);
        }
        checkFault();
        return this;
    }

    void checkFault() {
        assertThat(loop.fault()).isNull();
    }

    List<Event> of(String type) {
        return events.stream().filter(event -> event.type().equals(type)).toList();
    }

    /** The onsets of cues and bursts. */
    double[] onsets() {
        return stimuli.stream().mapToDouble(each -> each.event().onsetS()).toArray();
    }

    List<Double> onsetsIn(double fromS, double untilS) {
        return java.util.Arrays.stream(onsets())
                .filter(onset -> onset >= fromS && onset < untilS)
                .boxed()
                .toList();
    }

    List<Double> intervals() {
        double[] onsets = onsets();
        return IntStream.range(1, onsets.length)
                .mapToObj(i -> Math.round((onsets[i] - onsets[i - 1]) * 1e6) / 1e6)
                .toList();
    }

    List<String> items() {
        return of(Event.CUE).stream().map(Event::item).toList();
    }

    List<Double> values(String type, String name) {
        return of(type).stream().map(event -> event.values().get(name)).toList();
    }

    List<String> reasons(String type) {
        return of(type).stream().map(Event::reason).toList();
    }

    /** The stage event that stands at this time. */
    Event verdictAt(double timeS) {
        return of(Event.STAGE).stream()
                .filter(event -> event.onsetS() <= timeS)
                .reduce((earlier, later) -> later)
                .orElseThrow();
    }

    @Override
    public void event(Event event) {
        events.add(event);
    }

    @Override
    public void stimulus(Stimulus stimulus) {
        stimuli.add(stimulus);
        events.add(stimulus.event());
    }

    @Override
    public void cancel(Reason reason) {
        cancelled.add(reason);
        if (!stimuli.isEmpty()) {
            cutShort.add(stimuli.get(stimuli.size() - 1).event());
        }
    }
}
