package org.upstate.agent.live;

import java.io.IOException;
import java.nio.file.Path;
import java.time.Instant;
import java.time.LocalDateTime;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import org.upstate.agent.journal.Journal;
import org.upstate.core.Disk;
import org.upstate.core.link.SessionInfo;
import org.upstate.core.protocol.Protocol;
import org.upstate.core.recording.BrainVisionWriter;
import org.upstate.core.recording.Event;
import org.upstate.core.signal.SampleBlock;
import org.upstate.core.signal.StreamInfo;

/** The real scribe and recorder, stepped by hand through a night in which every sample and event tells its own place. */
final class ScriptedNight {
    static final int FRAMES = 25;
    static final double RATE_HZ = 100;
    private static final Protocol PROTOCOL =
            Protocol.parse("test", "format: 1\nname: quiet\n", Path.of("."), List.of());
    private static final StreamInfo INFO = new StreamInfo(
            "test", RATE_HZ, List.of(new StreamInfo.Channel("Fz", -1e9, 1e9), new StreamInfo.Channel("Cz", -1e9, 1e9)));
    private static final SessionInfo SESSION = new SessionInfo(
            new UUID(1, 2),
            null,
            Instant.EPOCH,
            "test",
            true,
            PROTOCOL.name(),
            PROTOCOL.sha256(),
            RATE_HZ,
            List.of("Fz"),
            List.of());

    final Door door = new Door(false, false, null);
    final BrainVisionWriter writer;
    final Recorder recorder;
    final Scribe scribe;
    private final SampleBlock block = new SampleBlock(2, FRAMES);
    private final BlockQueue blocks = new BlockQueue(block, 4);

    /** Begins the night in this folder, or goes on with it, in the order that {@link Night} does. */
    ScriptedNight(Path folder, boolean continued) throws IOException {
        List<Event> earlier = continued ? Earlier.read(folder).events() : List.of();
        writer = continued
                ? new BrainVisionWriter(folder, "recording", INFO)
                : new BrainVisionWriter(
                        Disk.createFolders(folder), "recording", INFO, LocalDateTime.of(2024, 1, 1, 23, 0));
        recorder = new Recorder(writer, RATE_HZ, blocks);
        Journal journal = continued ? new Journal(folder) : new Journal(folder, SESSION);
        recorder.restore(earlier);
        scribe = new Scribe(journal, folder, PROTOCOL, door, recorder::mark);
    }

    static float uv(long sample, int channel) {
        return 1 + 2 * sample + channel;
    }

    static Event cue(int number) {
        double onsetS = number * FRAMES / RATE_HZ;
        return new Event(Event.CUE, onsetS, 0.1, onsetS, onsetS, "up", "é" + number, null, Map.of("level_db", 40.0));
    }

    /** Hands on the block with this number, and a cue at its start. Says whether there was room for the block. */
    boolean offer(int number) {
        block.holds((long) number * FRAMES, FRAMES);
        for (int index = 0; index < 2 * FRAMES; index++) {
            block.uv()[index] = uv(block.firstSample() + index / 2, index % 2);
        }
        door.intents.add(cue(number));
        door.events.add(cue(number));
        return blocks.offer(block, 0);
    }

    void write() throws IOException {
        scribe.step();
        for (boolean more = true; more; ) {
            more = recorder.step();
        }
    }

    void end() throws IOException {
        try (scribe) {
            double durationS = writer.samples() / RATE_HZ;
            recorder.close();
            scribe.finish(durationS, Map.of());
        }
    }
}
