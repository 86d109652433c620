package org.upstate.server.testing;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.time.LocalDateTime;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.stream.IntStream;
import org.upstate.core.Sha256;
import org.upstate.core.link.Assignment;
import org.upstate.core.link.Link;
import org.upstate.core.link.Message;
import org.upstate.core.link.Pairing;
import org.upstate.core.link.SessionInfo;
import org.upstate.core.link.Upload;
import org.upstate.core.recording.BrainVisionWriter;
import org.upstate.core.recording.Event;
import org.upstate.core.signal.SampleBlock;
import org.upstate.core.signal.StreamInfo;

/** The bed's side of the link, step by step, for one session. */
public final class FakeAgent {
    public static final List<String> FILES = List.of("recording.vhdr", "recording.vmrk", "recording.eeg");

    public final UUID bed;
    public final Http http;
    public final SessionInfo session;
    /** The session's REST route. */
    public final String route;

    FakeAgent(Http server, UUID bed, String code) {
        this(
                server.with(
                        "Authorization",
                        "Bearer "
                                + server.call("POST", Link.PAIR, new Pairing.Request(code), Pairing.class)
                                        .token()),
                bed);
    }

    private FakeAgent(Http paired, UUID bed) {
        this.bed = bed;
        http = paired;
        session = new SessionInfo(
                UUID.randomUUID(),
                http.get(Link.ASSIGNMENT, Assignment.class).booking(),
                Instant.parse("2026-03-02T21:30:00Z"),
                "simulated",
                true,
                "so-up",
                "ab".repeat(32),
                100,
                List.of("Fz"),
                List.of("M1"));
        route = "/api/v1/sessions/" + session.id();
    }

    /** Another session of the same bed and booking, at this address. */
    public FakeAgent nextNight(URI server) {
        return new FakeAgent(new Http(server, http.headers()), bed);
    }

    /** Cues with these sequence numbers, at the peaks of {@link #finishNight}'s wave. */
    public static Message.Events cues(int first, int last) {
        List<Event> events = IntStream.rangeClosed(first, last)
                .mapToDouble(number -> 10.0 * number)
                .mapToObj(
                        s -> new Event(Event.CUE, s, 0.05, s - 0.06, s, "up", "pink", null, Map.of("target_deg", 0.0)))
                .toList();
        return new Message.Events(first, events);
    }

    public static Upload whole(byte[] bytes) {
        return new Upload(bytes.length, Sha256.of(bytes));
    }

    public Socket connect(long expectedStoredThrough) {
        Socket link = http.socket(Link.SOCKET);
        assertThat(link.ask(new Message.Hello(Link.VERSION, session)))
                .isEqualTo(new Message.Welcome(expectedStoredThrough));
        return link;
    }

    public String fileRoute(String name) {
        return Link.FILE.replace("{session}", session.id().toString()).replace("{name}", name);
    }

    public void upload(String name, byte[] bytes) {
        http.call("PUT", fileRoute(name) + "?offset=0", bytes, Upload.class);
        http.call("POST", fileRoute(name), whole(bytes), Upload.class);
    }

    /** Ends the night, and uploads two minutes in which Fz less M1 peaks on each whole second. Fz alone does not. */
    public void finishNight(Socket link, long lastSequence, Path folder) throws IOException {
        SampleBlock block = new SampleBlock(2, 12_000);
        for (int i = 0; i < block.capacityFrames(); i++) {
            block.uv()[2 * i + 1] = (float) (90 * Math.sin(2 * Math.PI * i / 100));
            block.uv()[2 * i] = block.uv()[2 * i + 1] + (float) (70 * Math.cos(2 * Math.PI * i / 100));
        }
        block.holds(0, block.capacityFrames());
        StreamInfo info =
                new StreamInfo("test", 100, List.of(StreamInfo.Channel.named("Fz"), StreamInfo.Channel.named("M1")));
        try (BrainVisionWriter writer =
                new BrainVisionWriter(folder, "recording", info, LocalDateTime.of(2026, 3, 2, 22, 30))) {
            writer.write(block);
        }
        assertThat(link.ask(new Message.End(lastSequence, 120, FILES))).isEqualTo(new Message.Ended());
        for (String name : FILES) {
            upload(name, Files.readAllBytes(folder.resolve(name)));
        }
    }
}
