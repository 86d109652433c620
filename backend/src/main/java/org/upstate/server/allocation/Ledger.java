package org.upstate.server.allocation;

import java.util.List;
import java.util.Optional;
import java.util.UUID;
import org.jspecify.annotations.Nullable;
import org.springframework.jdbc.core.simple.JdbcClient;
import org.springframework.stereotype.Repository;

/** The only reader of allocations and of the sealed seed. It checks nothing; the services of this package do. */
@Repository
class Ledger {
    /** One allocation. */
    record Entry(
            UUID participantId,
            UUID siteId,
            String code,
            List<String> strata,
            int cell,
            @Nullable UUID replaces,
            boolean toReplace) {}

    private static final String ENTRIES = """
            select a.*, p.site_id, p.code from allocation a join participant p on p.id = a.participant_id where
            """;

    private final JdbcClient sql;

    Ledger(JdbcClient sql) {
        this.sql = sql;
    }

    /** In the order in which they were made. */
    List<Entry> ofStudy(UUID study) {
        return entries("a.study_id = ? order by a.number", study);
    }

    Optional<Entry> of(UUID participant) {
        return entries("a.participant_id = ?", participant).stream().findFirst();
    }

    void add(
            UUID participant,
            UUID study,
            int number,
            List<String> strata,
            @Nullable Integer slot,
            int cell,
            @Nullable UUID replaces) {
        sql.sql(
                        "insert into allocation (participant_id, study_id, number, strata, cell, slot, replaces) values (?, ?, ?, ?, ?, ?, ?)")
                .params(participant, study, number, strata.toArray(String[]::new), cell)
                .param(slot)
                .param(replaces)
                .update();
        freeze(study);
    }

    void freeze(UUID study) {
        sql.sql("update study_design set frozen_at = now() where study_id = ? and frozen_at is null")
                .param(study)
                .update();
    }

    void markToReplace(UUID participant) {
        sql.sql("update allocation set to_replace_since = coalesce(to_replace_since, now()) where participant_id = ?")
                .param(participant)
                .update();
    }

    boolean wasUnblinded(UUID participant) {
        return sql.sql("select exists (select from unblinding where participant_id = ?)")
                .param(participant)
                .query(Boolean.class)
                .single();
    }

    Optional<String> seed(UUID study) {
        return sql.sql("select seed from study_design where study_id = ?")
                .param(study)
                .query(String.class)
                .optional();
    }

    private List<Entry> entries(String condition, UUID id) {
        return sql.sql(ENTRIES + condition)
                .param(id)
                .query((row, number) -> new Entry(
                        row.getObject("participant_id", UUID.class),
                        row.getObject("site_id", UUID.class),
                        row.getString("code"),
                        List.of((String[]) row.getArray("strata").getArray()),
                        row.getInt("cell"),
                        row.getObject("replaces", UUID.class),
                        row.getTimestamp("to_replace_since") != null))
                .list();
    }
}
