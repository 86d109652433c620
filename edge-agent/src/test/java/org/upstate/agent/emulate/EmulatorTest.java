package org.upstate.agent.emulate;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.upstate.agent.amplifier.Tape;
import org.upstate.agent.device.Eventually;
import org.upstate.agent.source.Source;
import org.upstate.core.testing.Needs;

/** Every driver against its emulator, all at once and in real time. */
class EmulatorTest {
    /** Set the property for a longer run. */
    private static final int SECONDS = Integer.getInteger("upstate.emulated.seconds", 3);

    private final Map<String, Emulator> emulators = new LinkedHashMap<>();
    private final Map<String, Tape> tapes = new LinkedHashMap<>();

    @AfterEach
    void close() throws IOException {
        for (String kind : tapes.keySet()) {
            tapes.get(kind).close();
            emulators.get(kind).close();
        }
    }

    @Test
    void everySampleAndTriggerArrivesThroughJitterAndDrift() throws IOException {
        Needs.program("socat");
        start(Emulator.KINDS, 0);
        emulators.values().forEach(emulator -> emulator.trigger(77));
        for (int second = 1; second <= SECONDS; second++) {
            awaitSeconds(second);
        }
        tapes.forEach((kind, tape) -> {
            List<Tape.Frame> frames = tape.frames();
            int step = kind.equals("daisy") ? 2 : 1;
            long first = Ramp.sampleOf(frames.get(0).uv[0]);
            for (int i = 0; i < frames.size(); i++) {
                Tape.Frame frame = frames.get(i);
                assertThat(frame.sample).as(kind).isEqualTo(i);
                assertThat(frame.uv[0]).as(kind).isCloseTo((float) (first + (long) i * step) / 4, within(0.02f));
                assertThat(frame.uv[1]).as(kind).isCloseTo(-frame.uv[0], within(0.02f));
            }
            assertThat(tape.source().info().labels()).as(kind).startsWith("Fz", "EEG C3&4");
            assertThat(tape.marks)
                    .as(kind)
                    .extracting(Source.Mark::description)
                    .hasSize(kind.matches("cyton|daisy|lsl") ? 0 : 1)
                    .allMatch(text -> text.endsWith("77"));
        });
    }

    @Test
    void aGapInTheSourceArrivesAsAGapOfTheSameLength() throws IOException {
        Needs.program("socat");
        start(List.of("rda", "cyton", "daisy", "fieldtrip"), 20);
        awaitSeconds(3);
        tapes.forEach((kind, tape) -> {
            List<Tape.Frame> frames = tape.frames();
            long first = Ramp.sampleOf(frames.get(0).uv[0]);
            int step = kind.equals("daisy") ? 2 : 1;
            assertThat(frames).as(kind).allMatch(frame -> Ramp.sampleOf(frame.uv[0]) == first + frame.sample * step);
            assertThat(frames.get(frames.size() - 1).sample).as(kind).isGreaterThan(frames.size());
        });
    }

    private void start(List<String> kinds, int missing) throws IOException {
        for (String kind : kinds) {
            Emulator emulator = Emulator.start(kind, new Ramp(missing), new Emulator.Settings(0, 10, 200));
            emulators.put(kind, emulator);
            tapes.put(
                    kind,
                    new Tape(emulator.address() + (emulator.address().contains("?") ? "&" : "?")
                            + "wait=40s&timeout=20s"));
        }
        tapes.values().forEach(Tape::source);
    }

    private void awaitSeconds(int seconds) {
        tapes.values()
                .forEach(tape -> Eventually.holds(
                        () -> tape.size() >= seconds * tape.source().info().rateHz()));
    }
}
