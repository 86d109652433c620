package org.upstate.server.schedule;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.UUID;
import java.util.stream.Stream;
import javax.sound.sampled.AudioFileFormat;
import javax.sound.sampled.AudioFormat;
import javax.sound.sampled.AudioInputStream;
import javax.sound.sampled.AudioSystem;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.upstate.core.protocol.Presets;
import org.upstate.server.cue.CueLibrary;
import org.upstate.server.site.Sites;
import org.upstate.server.testing.Lab;
import org.upstate.server.testing.Program;

/** The real agent against the real server. */
class BedsideTest {
    private final Crossover study = new Crossover(Presets.text("so-up"));

    @TempDir
    Path home;

    @Test
    void aBookedNightRunsAndAnUnbookedOneIsAttached() throws Exception {
        ByteArrayOutputStream wav = new ByteArrayOutputStream();
        byte[] noise = new byte[9600];
        new Random(1).nextBytes(noise);
        AudioSystem.write(
                new AudioInputStream(
                        new ByteArrayInputStream(noise), new AudioFormat(48_000, 16, 1, true, false), 4800),
                AudioFileFormat.Type.WAVE,
                wav);
        Lab.bean(CueLibrary.class)
                .add(study.trial.coordinator, study.trial.lab.study, "words", "one.wav", wav.toByteArray());
        UUID person = study.trial.randomised();
        VisitView first = study.book(person, study.slot("Night 1", 1));
        VisitView second = study.book(person, study.slot("Night 2", 8));
        String address = Lab.anonymous().address().toString().replaceFirst("/$", "");
        agent(0, "pair", address, study.trial.lab.pairingCode(study.bed));
        assertThat(agent(0, "fetch")).contains("P001, Night 1", "P001, Night 2");
        try (Stream<Path> kept = Files.walk(home.resolve("bookings"))) {
            assertThat(kept).anyMatch(file -> file.endsWith("words/one.wav"));
        }
        assertThat(Lab.bean(Sites.class)
                        .get(study.trial.coordinator, study.trial.lab.site)
                        .calibrations())
                .hasSize(1);
        assertThat(night(2)).contains("name one with --booking");

        assertThat(night(0, "--booking", "p001"))
                .contains("booked for P001, Night 1")
                .doesNotContainIgnoringCase("sham");
        assertThat(study.fresh(first).state()).isEqualTo(VisitView.State.ATTENDED);
        assertThat(study.deviations(first)).containsExactly(Deviation.Kind.NOT_AS_BOOKED);

        Path alone = home.resolve("alone");
        night(0, "--offline", "--protocol", "so-down", "--out", alone);
        String route = agent(0, "upload", alone).replaceFirst("(?s).*(/sessions/\\S+/attachment).*", "$1");
        assertThat(Lab.admin().get(route, String.class)).contains("P001, Night 1");
        Map<String, Object> attachment = Map.of("visitId", second.id(), "reason", "No network");
        assertThat(Lab.admin().call("POST", "/api/v1" + route, attachment, String.class))
                .contains("P001");
        assertThat(study.deviations(second))
                .contains(Deviation.Kind.ATTACHED_AFTERWARDS, Deviation.Kind.WRONG_PROTOCOL);
        assertThat(Lab.admin().status("POST", "/api/v1" + route, attachment)).isEqualTo(409);
    }

    private String night(int status, Object... more) throws Exception {
        return agent(
                status,
                Stream.concat(
                                Stream.of(
                                        "run",
                                        "--source",
                                        "simulated:",
                                        "--output",
                                        "none",
                                        "--speed",
                                        "50",
                                        "--for",
                                        "5s",
                                        "--unattended"),
                                Arrays.stream(more))
                        .toArray());
    }

    private String agent(int status, Object... words) throws Exception {
        List<Object> all = new ArrayList<>(List.of("agent"));
        all.addAll(Arrays.asList(words));
        all.addAll(List.of("--home", home));
        try (Program agent = Program.agent(home, all.toArray())) {
            agent.assertExit(status);
            return agent.out() + agent.err();
        }
    }
}
