package org.upstate.server.schedule;

import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Timestamp;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.UUID;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.springframework.jdbc.core.simple.JdbcClient;
import org.springframework.stereotype.Service;
import org.springframework.transaction.annotation.Transactional;
import org.upstate.core.design.Design;
import org.upstate.server.access.Permission;
import org.upstate.server.access.Viewer;
import org.upstate.server.participant.Participants;
import org.upstate.server.study.Designs;
import org.upstate.server.web.Page;
import org.upstate.server.web.Refusals;

/** Visits, as people read them. */
@Service
@Transactional
public class VisitLists {
    /** Which of a study's visits to list. */
    public enum Filter {
        COMING,
        PAST,
        DEVIATIONS,
        ALL
    }

    private static final String MISSED = "(k.cancelled_at is null and k.attended_at is null and k.ends_at <= now())";
    private static final String FROM =
            " from booking k join participant p on p.id = k.participant_id where k.visit is not null and ";

    private final JdbcClient sql;
    private final Designs designs;
    private final Participants participants;

    VisitLists(JdbcClient sql, Designs designs, Participants participants) {
        this.sql = sql;
        this.designs = designs;
        this.participants = participants;
    }

    /** The visit, if the viewer may do this with it. */
    public VisitView get(Viewer viewer, Permission permission, UUID id) {
        VisitView visit = find(id).orElseThrow(() -> Refusals.notFound("visit"));
        viewer.require(permission, visit.siteId(), visit.studyId(), "visit");
        return visit;
    }

    public List<VisitView> ofParticipant(Viewer viewer, UUID id) {
        return of(participants.get(viewer, Permission.WATCH, id).id());
    }

    /** Those whose participant's code or visit's name holds the search text. */
    public Page<VisitView> ofStudy(Viewer viewer, UUID study, String search, Filter filter, int page) {
        Design design = designs.get(viewer, Permission.WATCH, study).design();
        String kept = switch (filter) {
            case COMING -> "k.cancelled_at is null and k.ends_at > now()";
            case PAST -> "k.cancelled_at is null and k.ends_at <= now()";
            case DEVIATIONS -> "(" + MISSED + " or k.id in (select booking_id from deviation))";
            case ALL -> "true";
        };
        String text = search.strip().replace("\0", "");
        String[] names = design.visits().stream()
                .map(Design.Visit::name)
                .filter(name -> name.toLowerCase(Locale.ROOT).contains(text.toLowerCase(Locale.ROOT)))
                .toArray(String[]::new);
        // Without the "or", the participants can be narrowed down before any visit is read.
        String matching = text.isEmpty()
                ? ""
                : " and (strpos(lower(p.code), lower(:text)) > 0"
                        + (names.length == 0 ? ")" : " or k.visit = any (:names))");
        return Page.of(
                select(
                        "p.study_id = :study and " + kept + matching + " and " + visible(viewer),
                        filter == Filter.COMING ? "" : " desc",
                        Page.limitSql(page),
                        Map.of("study", study, "text", text, "names", names)),
                page);
    }

    /** Those that stand and start in this time, at one site or at all. */
    public List<VisitView> between(Viewer viewer, @Nullable UUID site, Instant from, Instant to) {
        return select(
                "k.cancelled_at is null and k.starts_at >= :from and k.starts_at < :to and " + visible(viewer)
                        + (site == null ? "" : " and p.site_id = '" + site + "'"),
                "",
                "",
                Map.of("from", Timestamp.from(from), "to", Timestamp.from(to)));
    }

    Optional<VisitView> find(UUID id) {
        return select("k.id = :id", "", "", Map.of("id", id)).stream().findFirst();
    }

    List<VisitView> of(UUID participant) {
        return select("k.participant_id = :id", "", "", Map.of("id", participant));
    }

    /** A participant's visits that are not cancelled, by name. */
    Map<String, VisitView> standing(UUID participant) {
        return of(participant).stream()
                .filter(visit -> visit.state() != VisitView.State.CANCELLED)
                .collect(Collectors.toMap(VisitView::visit, visit -> visit));
    }

    private static String visible(Viewer viewer) {
        return viewer.maySql(Permission.WATCH, "p.site_id", "p.study_id");
    }

    /** The page is cut first, so that the rest is looked up for its rows alone. */
    private List<VisitView> select(String condition, String direction, String limit, Map<String, ?> values) {
        String order = " order by k.starts_at" + direction + ", k.id" + direction;
        return sql.sql("select k.*, p.study_id, p.site_id, p.code, t.name as site, t.time_zone, b.name as bed,"
                        + " a.username, " + MISSED + " as missed,"
                        + " (select id from session where booking_id = k.id order by started_at desc limit 1) as night,"
                        + " array(select kind || ' ' || detail from deviation where booking_id = k.id order by 1) as deviations"
                        + " from (select k.id" + FROM + condition + order + limit + ") chosen join booking k using (id)"
                        + " join participant p on p.id = k.participant_id join site t on t.id = p.site_id"
                        + " left join bed b on b.id = k.bed_id left join account a on a.id = k.technician_id" + order)
                .params(values)
                .query((row, number) -> view(row))
                .list();
    }

    private static VisitView view(ResultSet row) throws SQLException {
        List<Deviation> deviations = new ArrayList<>();
        for (String line : (String[]) row.getArray("deviations").getArray()) {
            int space = line.indexOf(' ');
            deviations.add(new Deviation(Deviation.Kind.valueOf(line.substring(0, space)), line.substring(space + 1)));
        }
        VisitView.State state = VisitView.State.BOOKED;
        if (row.getTimestamp("cancelled_at") != null) {
            state = VisitView.State.CANCELLED;
        } else if (row.getTimestamp("attended_at") != null) {
            state = VisitView.State.ATTENDED;
        } else if (row.getBoolean("missed")) {
            state = VisitView.State.MISSED;
            deviations.add(new Deviation(Deviation.Kind.MISSED, "It ended with no night or attendance recorded."));
        }
        return new VisitView(
                row.getObject("id", UUID.class),
                row.getLong("version"),
                row.getObject("study_id", UUID.class),
                row.getObject("participant_id", UUID.class),
                row.getString("code"),
                row.getString("visit"),
                row.getObject("site_id", UUID.class),
                row.getString("site"),
                row.getString("time_zone"),
                row.getTimestamp("starts_at").toInstant(),
                row.getTimestamp("ends_at").toInstant(),
                row.getObject("bed_id", UUID.class),
                row.getString("bed"),
                row.getObject("technician_id", UUID.class),
                row.getString("username"),
                state,
                row.getObject("night", UUID.class),
                deviations);
    }
}
