package org.upstate.server.viewer;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.springframework.jdbc.core.simple.JdbcClient;
import org.upstate.core.protocol.Protocol;
import org.upstate.core.recording.Event;
import org.upstate.server.access.Role;
import org.upstate.server.testing.FakeAgent;
import org.upstate.server.testing.Http;
import org.upstate.server.testing.Lab;
import org.upstate.server.testing.SleptNight;
import org.upstate.server.testing.Socket;

class SignalsTest {
    private final Lab lab = new Lab();

    @TempDir
    Path folder;

    private static List<float[]> traces(Http user, String path) {
        ByteBuffer page = ByteBuffer.wrap(user.bytes(path)).order(ByteOrder.LITTLE_ENDIAN);
        List<float[]> traces = new ArrayList<>();
        while (page.hasRemaining()) {
            float[] values = new float[page.getInt()];
            page.asFloatBuffer().get(values);
            page.position(page.position() + 4 * values.length);
            traces.add(values);
        }
        return traces;
    }

    @Test
    void aPageIsDerivedFilteredAndThinnedWithoutADelay() throws IOException {
        FakeAgent agent = lab.newAgent();
        try (Socket link = agent.connect(0)) {
            agent.finishNight(link, 0, folder);
        }
        String route = agent.route + "/viewer/signal?";

        List<float[]> page = traces(
                Lab.admin(), route + "fromS=30&durationS=10&reference=1&traces=0_1_0_0,0_r_0.3_35,1__0_0,0_1_10_0");

        for (int i = 0; i < 1000; i++) {
            double turn = 2 * Math.PI * i / 100;
            assertThat(page.get(0)[i]).isCloseTo((float) (70 * Math.cos(turn)), within(0.2f));
            assertThat(page.get(1)[i]).isCloseTo((float) (70 * Math.cos(turn)), within(1f));
            assertThat(page.get(2)[i]).isCloseTo((float) (90 * Math.sin(turn)), within(0.2f));
            assertThat(page.get(3)[i]).isCloseTo(0, within(0.2f));
        }
        float[] thinned = traces(Lab.admin(), route + "fromS=110&durationS=20&columns=20&traces=1__0_0")
                .get(0);
        assertThat(thinned).hasSize(40);
        assertThat(thinned[0]).isCloseTo(90, within(0.2f));
        assertThat(thinned[19]).isCloseTo(-90, within(0.2f));
        assertThat(thinned[20]).as("after the end").isNaN();
        for (String wrong : List.of(
                "",
                "traces=2__0_0",
                "traces=0__35_1",
                "traces=Fz",
                "traces=0__0_0&durationS=9999",
                "traces=0__0_0&fromS=NaN",
                "traces=0_r_0_0&reference=-1")) {
            assertThat(Lab.admin().status(route + wrong)).as(wrong).isEqualTo(400);
        }
    }

    @Test
    void aMaskLastsThroughTheBlankingOfTheProtocolThatRan() throws IOException {
        List<Event> burst = List.of(new Event(Event.BURST, 40, 5, 39.9, 40, "up", null, null, Map.of()));
        SleptNight night = new SleptNight(lab.newAgent(), folder, 1, 15, 100, burst, 0);
        Protocol protocol = Protocol.load("jones-2018", List.of());
        Lab.bean(JdbcClient.class)
                .sql("update session set protocol_sha256 = ? where id = ?")
                .params(protocol.sha256(), night.id)
                .update();

        assertThat(Lab.admin()
                        .get(night.route + "/scoring/layout", Signals.SignalLayout.class)
                        .masks())
                .containsExactly(new Stretch(39.5, 5.5 + protocol.current().blankingS()));
        assertThat(protocol.current().blankingS())
                .as("unlike a protocol that is not known")
                .isLessThan(10);
    }

    @Test
    void aScorerIsSentTheSameWhetherOrNotCurrentFlowed() throws IOException {
        List<Event> events = new ArrayList<>(FakeAgent.cues(1, 3).events());
        events.add(new Event(Event.BURST, 40, 5, 39.9, 40, "up", null, null, Map.of()));
        events.add(Event.at(Event.STAGE, 0, "N2", null));
        events.add(Event.at(Event.NOTE, 50, null, "Felt the current"));
        SleptNight active = new SleptNight(lab.newAgent(), folder, 2, 15, 100, events, 2000);
        SleptNight sham = new SleptNight(lab.newAgent(), folder, 2, 15, 100, events, 0);
        lab.blind();
        Http scorer = lab.as(Role.TECHNICIAN);
        Http statistician = lab.as(Role.STATISTICIAN);
        String page = "/signal?fromS=30&traces=0__0_0,0_14_0.3_35,1_r_0.1_0&reference=2,3";

        assertThat(scorer.bytes(active.route + "/scoring" + page))
                .isEqualTo(scorer.bytes(sham.route + "/scoring" + page));
        assertThat(statistician.bytes(active.route + "/viewer" + page))
                .isNotEqualTo(statistician.bytes(sham.route + "/viewer" + page));
        float[] masked = traces(scorer, active.route + "/scoring" + page).get(1);
        assertThat(masked[900]).isFinite();
        assertThat(masked[1200]).isNaN();
        assertThat(masked[2900]).isFinite();

        String layout = scorer.get(active.route + "/scoring/layout", String.class);
        assertThat(layout)
                .isEqualTo(scorer.get(sham.route + "/scoring/layout", String.class))
                .contains("EOG1", "\"events\":[]")
                .doesNotContain("Audio");
        assertThat(statistician.get(active.route + "/viewer/layout", String.class))
                .contains("Audio", "burst", "cue", "Felt the current");
        for (String withSync : List.of("traces=15__0_0", "traces=0_15_0_0", "traces=0_r_0_0&reference=15")) {
            assertThat(scorer.status(active.route + "/scoring/signal?" + withSync))
                    .isEqualTo(400);
            assertThat(statistician.status(active.route + "/viewer/signal?" + withSync))
                    .isEqualTo(200);
        }
        assertThat(scorer.get(active.route + "/scoring", String.class)).doesNotContain("N2");
    }
}
