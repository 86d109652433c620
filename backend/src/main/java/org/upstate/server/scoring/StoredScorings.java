package org.upstate.server.scoring;

import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Timestamp;
import java.util.List;
import java.util.Optional;
import java.util.UUID;
import org.springframework.jdbc.core.simple.JdbcClient;
import org.springframework.stereotype.Service;
import org.upstate.core.link.Link;
import org.upstate.core.recording.Event;
import org.upstate.core.recording.Hypnogram;
import org.upstate.server.session.StoredNights;
import org.upstate.server.web.Refusals;

/** Nights' hypnograms and marks, for jobs and for services that have checked access. No controller may use it. */
@Service
public class StoredScorings {
    /** The length of an epoch that is scored in the browser, or compared. */
    public static final double EPOCH_S = 30;

    /** A person's hypnogram, with its stages. */
    public record Scored(ScoringView about, Stages stages) {}

    private final JdbcClient sql;
    private final StoredNights nights;

    StoredScorings(JdbcClient sql, StoredNights nights) {
        this.sql = sql;
        this.nights = nights;
    }

    /** The person's hypnogram that counts; with none, the live stages, which may have no span at all. */
    public Hypnogram best(UUID session) {
        return counting(session).map(scored -> scored.stages().hypnogram()).orElseGet(() -> live(session));
    }

    /** Empty when no person's hypnogram is finished. */
    public Optional<Scored> counting(UUID session) {
        return find("counts", session).stream().findFirst();
    }

    /** In order of time, after the bad channels. */
    public List<Mark> marks(UUID session) {
        return sql.sql("""
                        select id, author, channel, onset_s, duration_s from signal_mark
                        where session_id = ? order by onset_s nulls first, channel, id""").param(session).query(Mark.class).list();
    }

    Hypnogram live(UUID session) {
        double durationS = sql.sql("select coalesce(duration_s, 0) from session where id = ?")
                .param(session)
                .query(Double.class)
                .single();
        List<Event> events = nights.events(session, Event.STAGE);
        return Hypnogram.live(events, durationS).inEpochs(EPOCH_S);
    }

    /** The oldest first, without those that were withdrawn. */
    List<Scored> all(UUID session) {
        return find("withdrawn_at is null", session);
    }

    Scored one(UUID session, UUID id) {
        return all(session).stream()
                .filter(scored -> scored.about().id().equals(id))
                .findFirst()
                .orElseThrow(() -> Refusals.notFound("hypnogram"));
    }

    private List<Scored> find(String condition, UUID session) {
        return sql.sql("select s.*, stages, notices from scoring s join scoring_content on scoring_id = id where "
                        + condition + " and session_id = ? order by created_at, id")
                .param(session)
                .query((row, number) -> read(row))
                .list();
    }

    private static Scored read(ResultSet row) throws SQLException {
        Stages stages = Link.decode(row.getString("stages"), Stages.class);
        Timestamp finished = row.getTimestamp("finished_at");
        return new Scored(
                new ScoringView(
                        row.getObject("id", UUID.class),
                        row.getObject("session_id", UUID.class),
                        row.getString("author"),
                        row.getTimestamp("created_at").toInstant(),
                        finished == null ? null : finished.toInstant(),
                        row.getBoolean("counts"),
                        row.getString("file_name"),
                        row.getString("file_sha256"),
                        row.getString("reading"),
                        stages.scoredS(),
                        List.of((String[]) row.getArray("notices").getArray())),
                stages);
    }
}
