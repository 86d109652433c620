package org.upstate.server.participant;

import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Timestamp;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.UUID;
import org.jspecify.annotations.Nullable;
import org.springframework.jdbc.core.simple.JdbcClient;
import org.springframework.stereotype.Service;
import org.springframework.transaction.annotation.Transactional;
import org.upstate.core.BadInputException;
import org.upstate.core.link.Link;
import org.upstate.server.access.Permission;
import org.upstate.server.access.Viewer;
import org.upstate.server.audit.Audit;
import org.upstate.server.study.Designs;
import org.upstate.server.study.StudyDesign;
import org.upstate.server.web.Page;
import org.upstate.server.web.Refusals;

/** Participants. A code is unique in its study, whatever its letter case. */
@Service
@Transactional
public class Participants {
    /** A participant's status in SQL, where the table is {@code p}. */
    public static final String STATUS_SQL = """
            coalesce(p.left_as, case when p.randomised_at is not null then 'RANDOMISED'
                when not p.eligible then 'INELIGIBLE' when p.eligible and p.consented_to is not null then 'CONSENTED'
                when p.eligible then 'ELIGIBLE' else 'CANDIDATE' end)""";

    static final int BARRING_RATING = 7;

    private static final String VIEWS = "select p.*, t.name as site, t.time_zone, " + STATUS_SQL + " as status,"
            + " exists (select from sensation_rating r where r.participant_id = p.id"
            + " and greatest(itching, heat, tingling) >= " + BARRING_RATING + ") as current_barred"
            + " from participant p join site t on t.id = p.site_id where ";

    /**
     * Someone to add.
     *
     * @param code left out, the next free one is made
     * @param requestKey any random UUID; a request that repeats it adds nobody
     */
    public record Candidate(
            @Nullable UUID siteId,
            @Nullable String code,
            @Nullable Map<String, String> attributes,
            @Nullable UUID requestKey) {}

    /** New attributes and settings, in place of the old. */
    public record Edit(
            @Nullable Long version,
            @Nullable Map<String, String> attributes,
            @Nullable List<String> settings,
            @Nullable String reason) {}

    private final JdbcClient sql;
    private final Designs designs;
    private final Audit audit;

    Participants(JdbcClient sql, Designs designs, Audit audit) {
        this.sql = sql;
        this.designs = designs;
        this.audit = audit;
    }

    /** The participant, if the viewer may do this with them. */
    public ParticipantView get(Viewer viewer, Permission permission, UUID id) {
        ParticipantView participant = unchecked(id);
        viewer.require(permission, participant.siteId(), participant.studyId(), "participant");
        return participant;
    }

    /** The same, for a change: it refuses a locked study, and holds the participant until the transaction ends. */
    public ParticipantView getOpen(Viewer viewer, Permission permission, UUID id) {
        designs.getOpen(viewer, permission, get(viewer, permission, id).studyId());
        sql.sql("select 1 from participant where id = ? for no key update")
                .param(id)
                .query()
                .listOfRows();
        return unchecked(id);
    }

    /** For a service that has checked access in another way, such as by a bed's booking. */
    public ParticipantView unchecked(UUID id) {
        return one("p.id = ?", id).orElseThrow(() -> Refusals.notFound("participant"));
    }

    /** Those whose code holds the search text, in the order of their codes. */
    public Page<ParticipantView> list(
            Viewer viewer, UUID study, String search, ParticipantView.@Nullable Status status, int page) {
        designs.get(viewer, Permission.WATCH, study);
        return Page.of(
                sql.sql(VIEWS + "p.study_id = :study and strpos(lower(p.code), lower(:search)) > 0 and "
                                + viewer.maySql(Permission.WATCH, "p.site_id", "p.study_id")
                                + (status == null ? "" : " and " + STATUS_SQL + " = '" + status + "'")
                                + " order by lower(p.code)" + Page.limitSql(page))
                        .param("study", study)
                        .param("search", search.strip().replace("\0", ""))
                        .query(Participants::view)
                        .list(),
                page);
    }

    public ParticipantView add(Viewer viewer, UUID studyId, Candidate candidate) {
        StudyDesign study = designs.getAlone(viewer, Permission.ENROL, studyId);
        UUID site = Refusals.required(candidate.siteId(), "site");
        viewer.require(Permission.ENROL, site, studyId, "site");
        if (study.sites().stream().noneMatch(each -> each.id().equals(site))) {
            throw new BadInputException("That site does not run this study.");
        }
        Optional<ParticipantView> repeated = candidate.requestKey() == null
                ? Optional.empty()
                : one("p.request_key = ? and p.study_id = ? and p.site_id = ?", candidate.requestKey(), studyId, site);
        if (repeated.isPresent()) {
            return repeated.get();
        }
        String typed = candidate.code();
        String code = typed == null || typed.isBlank() ? freeCode(studyId) : Refusals.name(typed, "participant's code");
        if (withCode(studyId, code).isPresent()) {
            throw Refusals.conflict("This study already has a participant " + code + ".");
        }
        return unchecked(insert(studyId, site, code, tidy(candidate.attributes()), candidate.requestKey()));
    }

    /** The id of the participant with this code, who is added to the site if new. */
    public UUID findOrAdd(Viewer viewer, UUID studyId, UUID siteId, @Nullable String typedCode) {
        viewer.require(Permission.ASSIGN, siteId, studyId, "study");
        designs.unchecked(studyId);
        String code = Refusals.name(typedCode, "participant's code");
        Optional<ParticipantView> known = withCode(studyId, code);
        if (known.isPresent() && !known.get().siteId().equals(siteId)) {
            throw new BadInputException("The code " + code + " is in use at another site of this study.");
        }
        return known.map(ParticipantView::id).orElseGet(() -> insert(studyId, siteId, code, Map.of(), null));
    }

    public ParticipantView edit(Viewer viewer, UUID id, Edit edit) {
        ParticipantView participant = getOpen(viewer, Permission.ENROL, id);
        Refusals.requireCurrent(Refusals.required(edit.version(), "version"), participant.version(), "participant");
        audit.because(edit.reason());
        List<String> settings = Refusals.required(edit.settings(), "list of settings").stream()
                .map(setting -> Refusals.text(setting, "setting"))
                .toList();
        for (String setting : settings) {
            if (!setting.matches("[^=\\s]+=.*")) {
                throw new BadInputException("The setting " + setting + " must be one line of the form key=value.");
            }
        }
        update(
                id,
                "attributes = ?::jsonb, settings = ?",
                Link.encode(tidy(Refusals.required(edit.attributes(), "map of attributes"))),
                settings.toArray(String[]::new));
        return unchecked(id);
    }

    Optional<ParticipantView> withCode(UUID study, String code) {
        return one("p.study_id = ? and lower(p.code) = lower(?)", study, code);
    }

    UUID insert(UUID study, UUID site, String code, Map<String, String> attributes, @Nullable UUID requestKey) {
        UUID id = UUID.randomUUID();
        sql.sql(
                        "insert into participant (id, version, study_id, site_id, code, attributes, request_key) values (?, 0, ?, ?, ?, ?::jsonb, ?)")
                .params(id, study, site, code, Link.encode(attributes))
                .param(requestKey)
                .update();
        return id;
    }

    void update(UUID id, String assignments, @Nullable Object... values) {
        JdbcClient.StatementSpec statement =
                sql.sql("update participant set version = version + 1, " + assignments + " where id = ?");
        for (Object value : values) {
            statement = statement.param(value);
        }
        statement.param(id).update();
    }

    /** Attributes as they are stored. */
    public static Map<String, String> tidy(@Nullable Map<String, String> typed) {
        Map<String, String> attributes = new TreeMap<>();
        if (typed != null) {
            typed.forEach((name, value) -> {
                if (value != null && !value.isBlank()) {
                    attributes.put(
                            Refusals.name(name, "attribute's name").toLowerCase(Locale.ROOT),
                            Refusals.name(value, name).toLowerCase(Locale.ROOT));
                }
            });
        }
        attributes.computeIfPresent("sex", (name, value) -> switch (value) {
            case "f", "woman" -> "female";
            case "m", "man" -> "male";
            default -> value;
        });
        return attributes;
    }

    private String freeCode(UUID study) {
        return sql.sql("""
                        select 'P' || lpad(n::text, greatest(3, length(n::text)), '0') from (
                            select coalesce(max(substr(code, 2)::numeric), 0) + 1 as n from participant
                            where study_id = ? and code ~* '^p[0-9]+$') next""").param(study).query(String.class).single();
    }

    private Optional<ParticipantView> one(String condition, Object... values) {
        return sql.sql(VIEWS + condition)
                .params(values)
                .query(Participants::view)
                .optional();
    }

    private static ParticipantView view(ResultSet row, int number) throws SQLException {
        Timestamp randomisedAt = row.getTimestamp("randomised_at");
        return new ParticipantView(
                row.getObject("id", UUID.class),
                row.getLong("version"),
                row.getObject("study_id", UUID.class),
                row.getObject("site_id", UUID.class),
                row.getString("site"),
                row.getString("time_zone"),
                row.getString("code"),
                ParticipantView.Status.valueOf(row.getString("status")),
                texts(row.getString("attributes")),
                List.of((String[]) row.getArray("settings").getArray()),
                row.getString("screening") == null ? null : texts(row.getString("screening")),
                row.getObject("eligible", Boolean.class),
                row.getString("ineligible_because"),
                row.getObject("consented_to", Integer.class),
                randomisedAt == null ? null : randomisedAt.toInstant(),
                row.getString("left_because"),
                row.getBoolean("current_barred"),
                row.getTimestamp("identity_erased_at") != null);
    }

    private static Map<String, String> texts(String json) {
        Map<String, String> texts = new TreeMap<>();
        Map<?, ?> decoded = Link.decode(json, Map.class);
        decoded.forEach((key, value) -> texts.put(String.valueOf(key), String.valueOf(value)));
        return texts;
    }
}
