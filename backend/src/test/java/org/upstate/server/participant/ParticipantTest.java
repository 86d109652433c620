package org.upstate.server.participant;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.charset.Charset;
import java.time.LocalDate;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.upstate.server.access.Role;
import org.upstate.server.testing.Http;
import org.upstate.server.testing.Lab;
import org.upstate.server.testing.Trial;
import tools.jackson.databind.JsonNode;

class ParticipantTest {
    private final Trial trial = new Trial();
    private final Http coordinator = trial.lab.as(Role.COORDINATOR);

    private List<String> codes(String query) {
        return coordinator.get(trial.api + "/participants" + query).findValuesAsString("code");
    }

    private JsonNode upload(String query, String text) {
        return coordinator.call(
                "POST",
                trial.api + "/participant-import?name=people.csv" + query,
                text.getBytes(Charset.forName("windows-1252")),
                JsonNode.class);
    }

    @Test
    void aDoubleClickMakesOneParticipant() {
        Participants.Candidate click = new Participants.Candidate(trial.lab.site, null, null, UUID.randomUUID());
        List<String> answers = Trial.atOnce(
                4,
                i -> coordinator
                        .call("POST", trial.api + "/participants", click, JsonNode.class)
                        .get("code")
                        .asString());
        assertThat(answers).containsOnly("P001");
        assertThat(codes("")).containsExactly("P001");
        assertThat(coordinator.status(
                        "POST", trial.api + "/participants", Map.of("siteId", trial.lab.site, "code", "p001")))
                .isEqualTo(409);
    }

    @Test
    void aStaleEditIsRefusedAndTheEarlierOneStands() {
        String route = "/api/v1/participants/" + trial.candidate();
        coordinator.call(
                "PUT",
                route,
                new Participants.Edit(0L, Map.of("Sex", "M"), List.of("volume.level=37dB"), "Staircase"),
                String.class);
        assertThat(coordinator.status("PUT", route, new Participants.Edit(0L, Map.of(), List.of(), "Too late")))
                .isEqualTo(409);
        assertThat(coordinator.get(route, String.class)).contains("\"sex\":\"male\"", "volume.level=37dB");
    }

    @Test
    void theListIsPagedAndSearchable() {
        upload(
                "&confirmed=true",
                "code\n"
                        + String.join(
                                "\n",
                                IntStream.range(100, 160).mapToObj(i -> "S" + i).toList()));
        trial.screened(17);
        assertThat(codes("")).hasSize(50);
        assertThat(codes("?page=2")).hasSize(11).endsWith("S159");
        assertThat(codes("?search=s15")).hasSize(10);
        assertThat(codes("?status=INELIGIBLE")).containsExactly("P001");
    }

    @Test
    void identityIsForCoordinatorsAndOnceErasedIsNowhere() {
        String route = "/api/v1/participants/" + trial.candidate();
        String name = "Name " + UUID.randomUUID();
        Identities.Identity identity = new Identities.Identity(name, null, null, LocalDate.of(1999, 1, 2));
        coordinator.call("PUT", route + "/identity", new Identities.Change(0L, identity), String.class);
        assertThat(coordinator.get(route + "/identity", Identities.Identity.class))
                .isEqualTo(identity);
        Http investigator = trial.lab.as(Role.INVESTIGATOR);
        assertThat(investigator.status(route + "/identity")).isEqualTo(403);
        assertThat(investigator.get(route.replace("/api/v1", ""), String.class)).doesNotContain(name);

        coordinator.call("POST", route + "/identity/erasure", Map.of("reason", "Asked for it"), String.class);

        assertThat(coordinator.get(route + "/identity")).isEmpty();
        assertThat(Lab.admin().get("/api/v1/audit/export", String.class))
                .contains("Asked for it")
                .doesNotContain(name);
    }

    @Test
    void aSensationOfSevenBarsCurrentForGood() {
        String route = "/api/v1/participants/" + trial.candidate() + "/sensations";
        Http technician = trial.lab.as(Role.TECHNICIAN);
        assertThat(Stream.of(6, 7, 0)
                        .map(heat -> technician
                                .call("POST", route, Map.of("itching", 6, "heat", heat, "tingling", 0), JsonNode.class)
                                .get("currentBarred")
                                .asBoolean()))
                .containsExactly(false, true, true);
    }

    @Test
    void anImportAsksAboutDatesKeepsCodesAsWrittenAndAddsNobodyTwice() {
        String file =
                "Cohort one;;;;\r\n\r\nCODE;Name;Date of Birth;Sex;Notes\r\n007;Née Example;01/02/1999;F;snores\r\n;;;;\r\n008;;03/04/2001;m;\r\n";
        JsonNode asked = upload("&confirmed=true", file);
        assertThat(asked.get("ambiguousDate").asString()).isEqualTo("01/02/1999");
        assertThat(asked.get("ignoredColumns").toString()).isEqualTo("[\"Notes\"]");
        assertThat(upload("&dates=DAY_FIRST", file).findValues("mistake")).isEmpty();
        assertThat(codes("")).isEmpty();

        Trial.atOnce(2, i -> upload("&dates=DAY_FIRST&confirmed=true", file));

        assertThat(codes("")).containsExactly("007", "008");
        String first =
                coordinator.get(trial.api + "/participants").at("/items/0/id").asString();
        assertThat(coordinator.get("/api/v1/participants/" + first + "/identity", String.class))
                .contains("Née Example", "1999-02-01");
        assertThat(coordinator.get(trial.api + "/audit?record=" + first, String.class))
                .contains("Imported from people.csv");
    }

    @Test
    void anImportWithMistakesNamesEachRowAndAddsNobody() {
        JsonNode preview =
                upload("&confirmed=true", "code,site,email\nA,,\na,,\nB,Atlantis,\nC,,nowhere\n,,x@example.org\n");
        assertThat(preview.findValuesAsString("mistake"))
                .satisfiesExactly(
                        mistake -> assertThat(mistake).contains("line 2"),
                        mistake -> assertThat(mistake).contains("Atlantis"),
                        mistake -> assertThat(mistake).contains("nowhere"),
                        mistake -> assertThat(mistake).contains("code is missing"));
        assertThat(codes("")).isEmpty();
    }
}
