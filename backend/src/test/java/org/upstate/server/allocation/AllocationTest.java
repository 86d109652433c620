package org.upstate.server.allocation;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.net.http.HttpResponse;
import java.time.LocalTime;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.springframework.jdbc.core.simple.JdbcClient;
import org.upstate.core.design.Design;
import org.upstate.server.access.Role;
import org.upstate.server.access.Secrets;
import org.upstate.server.study.Designs;
import org.upstate.server.testing.Http;
import org.upstate.server.testing.Lab;
import org.upstate.server.testing.Trial;
import tools.jackson.databind.JsonNode;

class AllocationTest {
    private static final Map<String, String> WHY = Map.of("reason", "Because");

    private static String route(UUID participant) {
        return "/api/v1/participants/" + participant;
    }

    @Test
    void aWakingVisitWithItsOwnProtocolIsShamWhenItsNightIs() {
        Trial fresh = new Trial();
        Design.Visit waking = new Design.Visit("Training", true, 1, "tdcs", null, 0, 0, 0, LocalTime.NOON, 60);

        assertThat(Stream.generate(fresh::randomised).limit(4).toList())
                .anyMatch(Trial::isSham)
                .allSatisfy(id -> assertThat(Lab.bean(Allocations.class).plan(id, waking))
                        .contains(new NightPlan("tdcs", Trial.isSham(id), List.of("participant.sex=female"))));
    }

    @Test
    void fiftyParallelRandomisationsUseEachSlotOnceAndStayBalanced() {
        Trial trial = new Trial();
        List<UUID> people = Stream.generate(trial::consented).limit(50).toList();

        Trial.atOnce(50, i -> Lab.bean(Allocations.class).randomise(trial.coordinator, people.get(i)));

        assertThat(Lab.bean(JdbcClient.class)
                        .sql("select slot from allocation where study_id = ? order by number")
                        .param(trial.lab.study)
                        .query(Integer.class)
                        .list())
                .isEqualTo(IntStream.range(0, 50).boxed().toList());
        assertThat(people.stream().filter(Trial::isSham).count()).isBetween(24L, 26L);
        assertThat(Lab.bean(Balances.class)
                        .of(trial.coordinator, trial.lab.study)
                        .reproduced())
                .isTrue();
    }

    @Test
    void aDoubleClickRandomisesOnce() {
        Trial trial = new Trial();
        UUID person = trial.consented();
        Trial.atOnce(4, i -> Lab.bean(Allocations.class).randomise(trial.coordinator, person));
        assertThat(Lab.bean(Ledger.class).ofStudy(trial.lab.study)).hasSize(1);
    }

    @Test
    void randomisingIsRefusedBeforeEligibilityAndTheCurrentConsent() {
        Trial trial = new Trial();
        Http coordinator = trial.lab.as(Role.COORDINATOR);
        UUID outdated = trial.consented();
        coordinator.call(
                "POST",
                trial.api + "/consent-forms",
                Map.of("title", "Amended", "wording", "I still agree."),
                String.class);
        Map.of(
                        trial.candidate(),
                        "has not been screened",
                        trial.screened(41),
                        "is not eligible",
                        trial.screened(40),
                        "has not signed",
                        outdated,
                        "current consent form")
                .forEach((person, why) -> {
                    HttpResponse<String> answer = coordinator.send("POST", route(person) + "/allocation", null);
                    assertThat(answer.statusCode()).isEqualTo(409);
                    assertThat(answer.body()).contains(why);
                });
    }

    @Test
    void nothingThatABlindedUserReadsDiffersByArmUntilTheStudyIsLocked() {
        Trial trial = new Trial();
        UUID person = trial.randomised();
        String arm = Trial.isSham(person) ? "silent" : "audible";
        String page = "/studies/" + trial.lab.study;
        for (Http blinded : List.of(trial.lab.as(Role.COORDINATOR), trial.lab.as(Role.INVESTIGATOR), Lab.admin())) {
            for (String path : List.of(
                    route(person),
                    route(person) + "/allocation",
                    "/participants/" + person,
                    trial.api + "/participants",
                    trial.api + "/balance",
                    trial.api + "/overview",
                    trial.api + "/audit?record=" + person,
                    page,
                    page + "/allocation")) {
                assertThat(blinded.get(path, String.class)).as(path).doesNotContain("silent", "audible", "\"seed\"");
            }
            assertThat(blinded.get(trial.api + "/audit?search=slot")
                            .at("/items/0/content")
                            .asString())
                    .contains("\"cell\": {\"concealed\": true}");
            assertThat(blinded.status(trial.api + "/allocations")).isEqualTo(403);
        }
        assertThat(trial.lab
                        .as(Role.STATISTICIAN)
                        .get(route(person) + "/allocation")
                        .get("arms")
                        .asString())
                .isEqualTo(arm);

        Http investigator = trial.lab.as(Role.INVESTIGATOR);
        String promised =
                investigator.get(trial.api + "/balance").get("seedSha256").asString();
        UUID late = trial.consented();
        investigator.call("POST", trial.api + "/lock", WHY, String.class);

        assertThat(investigator
                        .get(trial.api + "/allocations")
                        .at("/0/cell/arm")
                        .asString())
                .isEqualTo(arm);
        assertThat(Secrets.hash(
                        investigator.get(trial.api + "/balance").get("seed").asString()))
                .isEqualTo(promised);
        assertThat(investigator
                        .get(trial.api + "/overview")
                        .at("/groups/0/name")
                        .asString())
                .isEqualTo(arm);
        assertThat(Lab.admin().status("POST", route(late) + "/allocation", null))
                .isEqualTo(409);
    }

    @Test
    void emergencyUnblindingNeedsAReasonAndAPasswordAndShowsOneArmOnce() {
        Trial trial = new Trial();
        UUID person = trial.randomised();
        String unblinding = route(person) + "/allocation/unblinding";
        Http investigator = trial.lab.as(Role.INVESTIGATOR);

        assertThat(investigator.status("POST", unblinding, Map.of("reason", "Seizure", "password", "not mine")))
                .isEqualTo(400);
        assertThat(investigator.status("POST", unblinding, Map.of("reason", " ", "password", Lab.PASSWORD)))
                .isEqualTo(400);
        assertThat(investigator
                        .get(route(person) + "/allocation")
                        .get("unblinded")
                        .asBoolean())
                .isFalse();
        JsonNode shown = investigator.call(
                "POST", unblinding, Map.of("reason", "Seizure", "password", Lab.PASSWORD), JsonNode.class);

        assertThat(shown.get("arms").asString()).isEqualTo(Trial.isSham(person) ? "silent" : "audible");
        assertThat(investigator.get(route(person) + "/allocation", String.class))
                .contains("\"unblinded\":true")
                .doesNotContain("arms");
        assertThat(investigator
                        .get(trial.api + "/audit?search=seizure")
                        .at("/items/0/subject")
                        .asString())
                .isEqualTo("unblinding");
    }

    @Test
    void aDropOutsCellGoesToTheNextParticipantAndUsesNoSlot() {
        Trial trial = new Trial();
        Http coordinator = trial.lab.as(Role.COORDINATOR);
        UUID dropOut = trial.randomised();
        assertThat(coordinator.status("POST", route(dropOut) + "/allocation/replacement", WHY))
                .isEqualTo(409);
        coordinator.call(
                "POST", route(dropOut) + "/leaving", Map.of("as", "WITHDRAWN", "reason", "Moved away"), String.class);
        coordinator.call("POST", route(dropOut) + "/allocation/replacement", WHY, String.class);

        UUID replacement = trial.randomised();
        trial.randomised();

        assertThat(Trial.isSham(replacement)).isEqualTo(Trial.isSham(dropOut));
        assertThat(Lab.bean(Ledger.class).ofStudy(trial.lab.study))
                .extracting(Ledger.Entry::replaces)
                .containsExactly(null, dropOut, null);
        assertThat(coordinator.get(trial.api + "/balance").get("reproduced").asBoolean())
                .isTrue();
        JsonNode flow = coordinator.get(trial.api + "/overview").at("/groups/0");
        assertThat(flow.get("remaining").asInt()).isEqualTo(2);
        assertThat(flow.at("/left/Withdrawn: Moved away").asInt()).isEqualTo(1);
    }

    @Test
    void anUploadedListIsFollowedByStratumAndCanOnlyBeExtended() {
        Trial trial = new Trial(new Design.Scheme(Design.Method.LIST, List.of(1), List.of("sex"), 0.8, false));
        Http statistician = trial.lab.as(Role.STATISTICIAN);
        String upload = trial.api + "/allocation-list";
        String list = "Sex;Arm\nmale;audible\nFemale;SILENT\nf;audible\n";
        assertThat(trial.lab.as(Role.COORDINATOR).status("POST", upload, list.getBytes(UTF_8)))
                .isEqualTo(403);
        assertThat(statistician
                        .send("POST", upload, (list + "f;loud\n").getBytes(UTF_8))
                        .body())
                .contains("line 5", "audible; silent");
        statistician.call("POST", upload, list.getBytes(UTF_8), String.class);

        assertThat(Stream.generate(trial::randomised).limit(2).map(Trial::isSham))
                .containsExactly(true, false);
        assertThatThrownBy(trial::randomised).hasMessageContaining("no row left");

        assertThat(statistician.status(
                        "POST", upload, list.replace("SILENT", "audible").getBytes(UTF_8)))
                .isEqualTo(409);
        statistician.call("POST", upload, (list + "f;silent\n").getBytes(UTF_8), String.class);
        assertThat(Trial.isSham(trial.randomised())).isTrue();
    }

    @Test
    void aTamperedAllocationNoLongerReproducesAndTheSchemeCannotChange() {
        Trial trial = new Trial(
                new Design.Scheme(Design.Method.MINIMISATION, List.of(1), List.of("site", "sex"), 0.8, false));
        List<UUID> people = Stream.generate(trial::randomised).limit(6).toList();
        assertThat(Lab.bean(Balances.class)
                        .of(trial.coordinator, trial.lab.study)
                        .reproduced())
                .isTrue();
        Lab.bean(JdbcClient.class)
                .sql("update allocation set cell = 1 - cell where participant_id = ?")
                .param(people.get(3))
                .update();
        assertThat(Lab.bean(Balances.class)
                        .of(trial.coordinator, trial.lab.study)
                        .reproduced())
                .isFalse();
        assertThatThrownBy(() -> Lab.bean(Designs.class)
                        .save(trial.coordinator, trial.lab.study, 1, Design.EMPTY, "Second thoughts"))
                .hasMessageContaining("Allocation has begun");
    }
}
