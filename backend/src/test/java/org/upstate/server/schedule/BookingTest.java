package org.upstate.server.schedule;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Instant;
import java.time.LocalDateTime;
import java.time.ZoneId;
import java.util.UUID;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.upstate.core.link.Assignment;
import org.upstate.core.link.Link;
import org.upstate.core.link.Message;
import org.upstate.core.protocol.Presets;
import org.upstate.server.access.Accounts;
import org.upstate.server.access.Role;
import org.upstate.server.access.Viewer;
import org.upstate.server.participant.Enrolment;
import org.upstate.server.participant.ParticipantView;
import org.upstate.server.schedule.Bookings.Tonight;
import org.upstate.server.testing.FakeAgent;
import org.upstate.server.testing.Lab;
import org.upstate.server.testing.Socket;

class BookingTest {
    private final Lab lab = new Lab();

    @Test
    void theArmReachesTheAgentAndNobodyElse() {
        FakeAgent agent = lab.newAgent();
        String route = "/api/v1/beds/" + agent.bed + "/assignment";

        String answer = Lab.admin().call("PUT", route, new Tonight(lab.study, "007", "so-down", true), String.class);

        Assignment assignment = agent.http.get(Link.ASSIGNMENT, Assignment.class);
        assertThat(assignment.sham()).isTrue();
        assertThat(assignment.participant()).isEqualTo("007");
        assertThat(assignment.protocol()).isEqualTo(Presets.text("so-down"));
        assertThat(answer + Lab.admin().get(route) + Lab.admin().get("/", String.class))
                .contains("007")
                .doesNotContainIgnoringCase("sham")
                .doesNotContain(String.valueOf(assignment.seed()));

        Lab.admin().call("DELETE", route, null, String.class);
        assertThat(agent.http.status(Link.ASSIGNMENT)).isEqualTo(404);
    }

    @Test
    void aMistakeKeepsTheEarlierAssignment() {
        FakeAgent agent = lab.newAgent();
        String route = "/api/v1/beds/" + agent.bed + "/assignment";

        assertThat(Lab.admin()
                        .send("PUT", route, new Tonight(lab.study, "P", "so-upp", false))
                        .body())
                .contains("no preset so-upp", "so-rising");
        assertThat(Lab.admin().status("PUT", route, new Tonight(lab.study, "P", "so-up", null)))
                .isEqualTo(400);

        assertThat(agent.http.get(Link.ASSIGNMENT, Assignment.class).booking()).isEqualTo(agent.session.booking());
    }

    @Test
    void aRunningNightIsPausedForGoodWhenItsParticipantLeaves() {
        FakeAgent agent = lab.newAgent();
        Socket link = agent.connect(0);
        String person = Lab.admin()
                .get("/api/v1/studies/" + lab.study + "/participants")
                .at("/items/0/id")
                .asString();
        Viewer coordinator =
                Lab.bean(Accounts.class).viewer(lab.account(Role.COORDINATOR)).orElseThrow();

        Lab.bean(Enrolment.class)
                .leave(
                        coordinator,
                        UUID.fromString(person),
                        new Enrolment.Leaving(ParticipantView.Status.WITHDRAWN, "Went home"));

        assertThat(link.next()).isEqualTo(Link.encode(new Message.Pause(true)));
        assertThat(agent.connect(0).next()).isEqualTo(Link.encode(new Message.Pause(true)));
        assertThat(Lab.admin().send("POST", agent.route + "/resume", null).body())
                .contains("has left the study");
        assertThat(agent.http.status(Link.ASSIGNMENT)).isEqualTo(404);
    }

    @ParameterizedTest
    @CsvSource({
        "2026-01-10T09:00, 2026-01-11T11:00:00Z",
        "2026-01-10T23:30, 2026-01-11T11:00:00Z",
        "2026-01-11T01:00, 2026-01-11T11:00:00Z",
        "2026-03-28T21:00, 2026-03-29T10:00:00Z"
    })
    void tonightEndsAtTheSitesNextNoon(LocalDateTime assigned, Instant end) {
        assertThat(Span.tonight(assigned.atZone(ZoneId.of("Europe/Brussels"))).end())
                .isEqualTo(end);
    }
}
