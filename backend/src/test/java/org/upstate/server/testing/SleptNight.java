package org.upstate.server.testing;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.MessageDigest;
import java.time.LocalDateTime;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.UUID;
import org.upstate.core.Sha256;
import org.upstate.core.link.Link;
import org.upstate.core.link.Message;
import org.upstate.core.link.Upload;
import org.upstate.core.recording.BrainVisionWriter;
import org.upstate.core.recording.Event;
import org.upstate.core.recording.Stage;
import org.upstate.core.recording.simulated.Sleeper;
import org.upstate.core.report.Report;
import org.upstate.core.signal.SampleBlock;
import org.upstate.core.signal.StreamInfo;
import tools.jackson.databind.JsonNode;

/** A finished night of the simulated sleeper, from N2 on, with one more channel that carries the stimuli. */
public final class SleptNight {
    public static final LocalDateTime STARTED = LocalDateTime.of(2026, 3, 2, 22, 30);

    public final UUID id;
    /** The session's REST route, and its page. */
    public final String route;

    public final String page;

    /** Twenty minutes of 16 channels, which the live stager took for N2 throughout, with a cue every 10 s and a note. */
    public SleptNight(Lab lab, Path folder) throws IOException {
        this(lab.newAgent(), folder, 20, 16, 100, usualEvents(), 0);
    }

    /** Under each burst, and for 2 s after it, the signal holds an artefact of this size. */
    public SleptNight(
            FakeAgent agent, Path folder, int minutes, int channels, int rateHz, List<Event> events, float artefactUv)
            throws IOException {
        id = agent.session.id();
        route = agent.route;
        page = "/sessions/" + id;
        Path files = Files.createDirectory(folder.resolve(id.toString()));
        write(files, new Sleeper(7, channels, rateHz, Stage.N2), minutes, events, artefactUv);
        try (Socket link = agent.connect(0)) {
            link.ask(new Message.Events(1, events));
            assertThat(link.ask(new Message.End(events.size(), 60.0 * minutes, FakeAgent.FILES)))
                    .isEqualTo(new Message.Ended());
        }
        for (String name : FakeAgent.FILES) {
            upload(agent, name, files.resolve(name));
        }
    }

    public static List<Event> usualEvents() {
        List<Event> events = new ArrayList<>(FakeAgent.cues(1, 100).events());
        events.add(Event.at(Event.STAGE, 0, "N2", null));
        events.add(Event.at(Event.NOTE, 44, null, "Stirred at the fourth cue"));
        return events;
    }

    /** Waits until no analysis is pending, and returns the last as this user sees it. */
    public JsonNode analysis(Http user) {
        Lab.eventually()
                .until(() -> user.get(route + "/analysis/status")
                        .get("state")
                        .asString()
                        .matches("DONE|FAILED"));
        JsonNode analysis = user.get(route + "/analysis");
        assertThat(analysis.at("/status/failure").asString("")).isEmpty();
        return analysis;
    }

    public Report report(Http user) {
        return Link.decode(analysis(user).get("report").toString(), Report.class);
    }

    private static void write(Path folder, Sleeper sleeper, int minutes, List<Event> events, float artefactUv)
            throws IOException {
        List<StreamInfo.Channel> channels = new ArrayList<>(sleeper.info().channels());
        int slept = channels.size();
        channels.add(StreamInfo.Channel.named("Audio"));
        int rateHz = (int) sleeper.info().rateHz();
        SampleBlock second = new SampleBlock(slept, rateHz);
        SampleBlock written = new SampleBlock(slept + 1, rateHz);
        try (BrainVisionWriter writer =
                new BrainVisionWriter(folder, "recording", new StreamInfo("test", rateHz, channels), STARTED)) {
            for (int s = 0; s < 60 * minutes; s++) {
                sleeper.fill(second, rateHz);
                float current = during(events, Event.BURST, s, 2) ? artefactUv : 0;
                float sound = during(events, Event.CUE, s, 0) ? 1000 : 0;
                for (int frame = 0; frame < rateHz; frame++) {
                    for (int channel = 0; channel < slept; channel++) {
                        written.uv()[frame * (slept + 1) + channel] =
                                second.uv()[frame * slept + channel] + current / (1 + channel);
                    }
                    written.uv()[frame * (slept + 1) + slept] = frame < rateHz / 20 ? sound : 0;
                }
                written.holds((long) s * rateHz, rateHz);
                writer.write(written);
            }
        }
    }

    private static boolean during(List<Event> events, String type, double timeS, double afterS) {
        return events.stream()
                .anyMatch(event -> event.type().equals(type)
                        && timeS >= event.onsetS()
                        && timeS < event.onsetS() + event.durationS() + afterS);
    }

    private static void upload(FakeAgent agent, String name, Path file) throws IOException {
        MessageDigest digest = Sha256.digest();
        long size = Files.size(file);
        try (InputStream in = Files.newInputStream(file)) {
            for (long offset = 0; offset < size; ) {
                byte[] part = in.readNBytes(8 << 20);
                digest.update(part);
                agent.http.call("PUT", agent.fileRoute(name) + "?offset=" + offset, part, Upload.class);
                offset += part.length;
            }
        }
        agent.http.call(
                "POST",
                agent.fileRoute(name),
                new Upload(size, HexFormat.of().formatHex(digest.digest())),
                Upload.class);
    }
}
