package org.upstate.server.bed;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.UUID;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.springframework.jdbc.core.JdbcTemplate;
import org.upstate.core.link.Link;
import org.upstate.core.link.Pairing;
import org.upstate.server.access.Role;
import org.upstate.server.testing.FakeAgent;
import org.upstate.server.testing.Lab;

class PairingTest {
    private final Lab lab = new Lab();

    private static int pair(String code) {
        return Lab.anonymous().status("POST", Link.PAIR, new Pairing.Request(code));
    }

    @Test
    void aCodeWorksOnceHoweverItIsTyped() {
        String typed = lab.pairingCode(lab.newBed()).toLowerCase(Locale.ROOT).replace('-', ' ');

        List<Integer> answers =
                IntStream.range(0, 8).parallel().mapToObj(i -> pair(typed)).toList();

        assertThat(answers).containsOnly(200, 403).containsOnlyOnce(200);
    }

    @Test
    void aWrongReplacedOrExpiredCodeIsRefused() {
        UUID bed = lab.newBed();
        String replaced = lab.pairingCode(bed);
        String expired = lab.pairingCode(bed);
        assertThat(pair(replaced)).isEqualTo(403);
        assertThat(pair("")).isEqualTo(403);

        Lab.bean(JdbcTemplate.class)
                .update("update bed set code_expires_at = code_expires_at - interval '31 min' where id = ?", bed);

        assertThat(pair(expired)).isEqualTo(403);
    }

    @Test
    void theOldTokenLastsUntilAnotherComputerPairs() {
        FakeAgent old = lab.newAgent();
        String code = lab.pairingCode(old.bed);
        assertThat(old.http.status(Link.ASSIGNMENT)).isEqualTo(200);

        pair(code);

        assertThat(old.http.status(Link.ASSIGNMENT)).isEqualTo(401);
    }

    @Test
    void unpairingEndsTheTokenAndAnyCode() {
        FakeAgent agent = lab.newAgent();
        Beds beds = Lab.bean(Beds.class);
        String token = agent.http.headers().get("Authorization").replace("Bearer ", "");
        PairedBed paired = beds.authenticate(token).orElseThrow();
        String code = lab.pairingCode(agent.bed);
        assertThat(paired.tokenHash()).doesNotContain(token);
        assertThat(beds.isStillPaired(paired)).isTrue();

        lab.as(Role.TECHNICIAN).call("POST", "/api/v1/beds/" + agent.bed + "/unpairing", null, String.class);

        assertThat(beds.isStillPaired(paired)).isFalse();
        assertThat(agent.http.status(Link.ASSIGNMENT)).isEqualTo(401);
        assertThat(pair(code)).isEqualTo(403);
    }

    @Test
    void aTokenIsGoodForItsOwnBedOnly() {
        FakeAgent own = lab.newAgent();
        FakeAgent other = lab.newAgent();
        own.connect(0).close();
        String file = own.fileRoute("recording.eeg");

        assertThat(other.http.status(file)).isEqualTo(404);
        assertThat(other.http.status("PUT", file + "?offset=0", new byte[4])).isEqualTo(404);
        assertThat(other.http.status("POST", file, FakeAgent.whole(new byte[0])))
                .isEqualTo(404);
        for (String route : List.of(Link.AGENDA, Link.ASSIGNMENT)) {
            assertThat(other.http.get(route, String.class))
                    .contains(String.valueOf(other.session.booking()))
                    .doesNotContain(String.valueOf(own.session.booking()));
        }
    }

    @Test
    void aBedNeedsANameOfItsOwnAndARealSite() {
        assertThat(add(lab.site, "Room 1")).isEqualTo(201);
        assertThat(add(lab.site, " room 1 ")).isEqualTo(400);
        assertThat(add(lab.site, " ")).isEqualTo(400);
        assertThat(add(UUID.randomUUID(), "Room 2")).isEqualTo(404);
    }

    private static int add(UUID site, String name) {
        return Lab.admin().status("POST", "/api/v1/beds", Map.of("siteId", site, "name", name));
    }
}
