package org.upstate.server.audit;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.springframework.jdbc.core.simple.JdbcClient;
import org.springframework.transaction.support.TransactionTemplate;
import org.upstate.core.table.Table;
import org.upstate.server.access.Role;
import org.upstate.server.access.Secrets;
import org.upstate.server.testing.Http;
import org.upstate.server.testing.Lab;
import org.upstate.server.testing.Trial;
import tools.jackson.databind.JsonNode;

class AuditTest {
    /** What agents and jobs write, what follows from an audited row (a sound's bytes and uses), and the trail itself. */
    private static final List<String> NOT_AUDITED = List.of(
            "audit_entry",
            "browser_session",
            "known_browser",
            "setup_link",
            "totp_use",
            "wrong_guess",
            "cue_content",
            "cue_use",
            "date_shift",
            "replica",
            "decoding",
            "result_file",
            "task_onset",
            "task_score",
            "task_step",
            "task_trial",
            "flyway_schema_history",
            "group_eeg",
            "job",
            "protocol_text",
            "night_report",
            "outcome",
            "scheduled_tasks",
            "scoring_content",
            "session",
            "session_event",
            "session_file");

    private final Trial trial = new Trial();
    private final JdbcClient sql = Lab.bean(JdbcClient.class);

    @Test
    void everyTableThatPeopleChangeIsAudited() {
        assertThat(sql.sql("""
                        select tablename from pg_tables where schemaname = 'public'
                        and not exists (select from pg_trigger where tgname = 'audited' and tgrelid = quote_ident(tablename)::regclass)""").query(String.class).list()).isSubsetOf(NOT_AUDITED);
    }

    @Test
    void anEntryHasWhoOldAndNewValueAndWhy() {
        UUID person = trial.candidate();
        String username = trial.lab.account(Role.COORDINATOR);
        Http coordinator = Lab.anonymous().asUser(username, Lab.PASSWORD);
        coordinator.call(
                "PUT",
                "/api/v1/participants/" + person,
                Map.of("version", 0, "attributes", Map.of("sex", "male"), "settings", List.of(), "reason", "Mistyped"),
                String.class);

        JsonNode entries =
                coordinator.get(trial.api + "/audit?record=" + person).get("items");

        assertThat(entries.findValuesAsString("actor")).containsExactly(username, trial.coordinator.username());
        assertThat(entries.at("/0/content").asString())
                .contains("\"reason\": \"Mistyped\"", "\"old\": {\"sex\": \"female\"}", "\"new\": {\"sex\": \"male\"}");
    }

    @Test
    void aChangeThatIsRolledBackLeavesNoEntry() {
        Lab.bean(TransactionTemplate.class).executeWithoutResult(transaction -> {
            trial.candidate();
            transaction.setRollbackOnly();
        });
        assertThat(Lab.admin().get(trial.api + "/audit").findValuesAsString("subject"))
                .contains("study_design")
                .doesNotContain("participant");
    }

    @Test
    void parallelChangesFormOneChainThatAnExportLetsAnyoneCheck() {
        List<UUID> people = Stream.generate(trial::candidate).limit(8).toList();
        Http coordinator = trial.lab.as(Role.COORDINATOR);
        Trial.atOnce(
                8,
                i -> coordinator.call(
                        "POST",
                        "/api/v1/participants/" + people.get(i) + "/sensations",
                        Map.of("itching", 1, "heat", 1, "tingling", 1),
                        String.class));

        List<Table.Row> rows = Table.parse(
                        "audit.csv", Lab.admin().get("/api/v1/audit/export", String.class), "content", "hash")
                .rows();
        String hash = "";
        for (Table.Row row : rows) {
            hash = Secrets.hash(hash + row.text("content"));
            assertThat(row.text("hash")).isEqualTo(hash);
        }
        assertThat(rows.get(rows.size() - 1).text("content")).contains("Exported the audit trail");
    }

    @Test
    void theTrailRefusesChangesAndShowsOneMadeByForce() {
        for (String change :
                List.of("update audit_entry set actor = 'x'", "delete from audit_entry", "truncate audit_entry")) {
            assertThatThrownBy(() -> sql.sql(change).update()).hasMessageContaining("append-only");
        }
        assertThat(Lab.admin().get("/api/v1/audit/check").has("brokenAt")).isFalse();
        force("content = content || ' '");
        try {
            assertThat(Lab.admin().get("/api/v1/audit/check").get("brokenAt").asInt())
                    .isEqualTo(2);
        } finally {
            force("content = rtrim(content)");
        }
    }

    private void force(String assignment) {
        Lab.bean(TransactionTemplate.class).executeWithoutResult(transaction -> {
            sql.sql("set local session_replication_role = replica").update();
            sql.sql("update audit_entry set " + assignment + " where number = 2")
                    .update();
        });
    }
}
