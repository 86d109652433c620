package org.upstate.server.participant;

import java.time.Clock;
import java.time.Instant;
import java.time.LocalDate;
import java.util.List;
import java.util.Objects;
import java.util.UUID;
import org.jspecify.annotations.Nullable;
import org.springframework.context.ApplicationEventPublisher;
import org.springframework.jdbc.core.simple.JdbcClient;
import org.springframework.stereotype.Service;
import org.springframework.transaction.annotation.Transactional;
import org.upstate.core.BadInputException;
import org.upstate.server.access.Permission;
import org.upstate.server.access.Viewer;
import org.upstate.server.web.Refusals;

/** Adverse events, and ratings of what electrical stimulation felt like. Neither can be changed afterwards. */
@Service
@Transactional
public class SafetyReports {
    /** Published inside the transaction that records a rating of 7 or more. */
    public record CurrentBarred(UUID participantId) {}

    /** How bad an adverse event was. */
    public enum Severity {
        MILD,
        MODERATE,
        SEVERE
    }

    /** An adverse event; {@code related} means possibly caused by the study. The server fills in who recorded it. */
    public record AdverseEvent(
            @Nullable LocalDate happenedOn,
            @Nullable String description,
            @Nullable Severity severity,
            @Nullable Boolean serious,
            @Nullable Boolean related,
            @Nullable String recordedBy) {}

    /** Sensations from 0 to 10. The server fills in when, and who recorded them. */
    public record Rating(
            @Nullable Integer itching,
            @Nullable Integer heat,
            @Nullable Integer tingling,
            @Nullable Instant ratedAt,
            @Nullable String recordedBy) {}

    private final JdbcClient sql;
    private final Participants participants;
    private final ApplicationEventPublisher events;
    private final Clock clock;

    SafetyReports(JdbcClient sql, Participants participants, ApplicationEventPublisher events, Clock clock) {
        this.sql = sql;
        this.participants = participants;
        this.events = events;
        this.clock = clock;
    }

    public List<AdverseEvent> adverseEvents(Viewer viewer, UUID id) {
        participants.get(viewer, Permission.WATCH, id);
        return sql.sql("select * from adverse_event where participant_id = ? order by happened_on desc, description")
                .param(id)
                .query(AdverseEvent.class)
                .list();
    }

    /** Also in a locked study, since harm can come to light late. The same event twice is stored once. */
    public List<AdverseEvent> report(Viewer viewer, UUID id, AdverseEvent event) {
        ParticipantView participant = participants.get(viewer, Permission.REPORT, id);
        sql.sql("""
                        insert into adverse_event (participant_id, happened_on, description, severity, serious, related, recorded_by)
                        values (?, ?, ?, ?, ?, ?, ?) on conflict do nothing""")
                .params(
                        id,
                        Refusals.pastDay(event.happenedOn(), "day of the event", participant.today(clock)),
                        Refusals.text(event.description(), "description"),
                        Refusals.required(event.severity(), "severity").name(),
                        Refusals.required(event.serious(), "answer to whether it was serious"),
                        Refusals.required(event.related(), "answer to whether it was related"),
                        viewer.username())
                .update();
        return adverseEvents(viewer, id);
    }

    public List<Rating> ratings(Viewer viewer, UUID id) {
        participants.get(viewer, Permission.WATCH, id);
        return sql.sql("select * from sensation_rating where participant_id = ? order by rated_at desc")
                .param(id)
                .query(Rating.class)
                .list();
    }

    public ParticipantView rate(Viewer viewer, UUID id, Rating rating) {
        participants.getOpen(viewer, Permission.REPORT, id);
        return rateUnchecked(
                id, new Rating(rating.itching(), rating.heat(), rating.tingling(), null, viewer.username()));
    }

    /** Whether such a rating ends electrical stimulation. */
    public static boolean bars(int rating) {
        return rating >= Participants.BARRING_RATING;
    }

    /** For a caller that has checked access, and says in the rating who gave it. */
    public ParticipantView rateUnchecked(UUID id, Rating rating) {
        sql.sql(
                        "insert into sensation_rating (participant_id, itching, heat, tingling, recorded_by) values (?, ?, ?, ?, ?)")
                .params(
                        id,
                        score(rating.itching(), "itching"),
                        score(rating.heat(), "heat"),
                        score(rating.tingling(), "tingling"),
                        Objects.requireNonNull(rating.recordedBy()))
                .update();
        ParticipantView participant = participants.unchecked(id);
        if (participant.currentBarred()) {
            events.publishEvent(new CurrentBarred(id));
        }
        return participant;
    }

    private static int score(@Nullable Integer typed, String sensation) {
        int score = Refusals.required(typed, "rating of " + sensation);
        if (score < 0 || score > 10) {
            throw new BadInputException("The rating of " + sensation + " must be from 0 to 10, not " + score + ".");
        }
        return score;
    }
}
