package org.upstate.server.task;

import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.UUID;
import org.jspecify.annotations.Nullable;
import org.springframework.http.HttpStatus;
import org.springframework.jdbc.core.simple.JdbcClient;
import org.springframework.stereotype.Service;
import org.springframework.transaction.annotation.Transactional;
import org.springframework.web.server.ResponseStatusException;
import org.upstate.core.design.Design;
import org.upstate.core.task.Round;
import org.upstate.core.task.Tasks;
import org.upstate.server.access.Permission;
import org.upstate.server.access.Secrets;
import org.upstate.server.access.Viewer;
import org.upstate.server.audit.Actor;
import org.upstate.server.audit.Audit;
import org.upstate.server.participant.ParticipantView;
import org.upstate.server.participant.Participants;
import org.upstate.server.schedule.VisitLists;
import org.upstate.server.schedule.VisitView;
import org.upstate.server.study.Designs;
import org.upstate.server.web.Refusals;

/** Participants' links, each good for one visit, and staff's say over that visit's sittings. */
@Service
@Transactional
public class TaskLinks {
    /** How long before a visit and after it a link starts sittings. */
    static final Duration MARGIN = Duration.ofHours(6);

    /** The path holds the token, which is not stored and cannot be shown again. */
    public record MadeLink(String path) {}

    /** Whether the sleep is over; with no word, the bed's report decides. */
    record Morning(@Nullable Boolean open) {}

    /** Whoever has a link. */
    record Holder(UUID participantId, String code, UUID bookingId, String visit, Instant startsAt, Instant endsAt)
            implements Actor {
        @Override
        public String auditName() {
            return "participant " + code;
        }
    }

    /**
     * A visit's tasks as staff see them.
     *
     * @param morning whether the sittings after sleep are open; null when none has to wait
     * @param noCuesBecause why the bed would now be told not to stimulate
     */
    record VisitTasks(
            String visit,
            @Nullable UUID bookingId,
            boolean inBrowser,
            @Nullable Instant linkMadeAt,
            @Nullable Boolean morning,
            @Nullable String noCuesBecause) {}

    private final JdbcClient sql;
    private final Participants participants;
    private final Designs designs;
    private final VisitLists visits;
    private final Setups setups;
    private final Materials materials;
    private final Runs runs;
    private final Nights nights;
    private final EveningCues cues;
    private final Audit audit;

    TaskLinks(
            JdbcClient sql,
            Participants participants,
            Designs designs,
            VisitLists visits,
            Setups setups,
            Materials materials,
            Runs runs,
            Nights nights,
            EveningCues cues,
            Audit audit) {
        this.sql = sql;
        this.participants = participants;
        this.designs = designs;
        this.visits = visits;
        this.setups = setups;
        this.materials = materials;
        this.runs = runs;
        this.nights = nights;
        this.cues = cues;
        this.audit = audit;
    }

    /** A new link, in place of any earlier one. Sittings go on where they stopped. */
    public MadeLink make(Viewer viewer, UUID visitId) {
        VisitView visit = open(viewer, visitId);
        ParticipantView person = participants.unchecked(visit.participantId());
        Design design = designs.unchecked(person.studyId()).design();
        if (visit.state() == VisitView.State.CANCELLED || person.hasLeft() || person.consentedTo() == null) {
            throw Refusals.conflict(
                    "A link needs a visit that is not cancelled, and a participant who has consented and not left.");
        }
        if (Instant.now().isAfter(visit.endsAt().plus(MARGIN))) {
            throw Refusals.conflict("This visit is over. Move it, or book it again.");
        }
        List<Programme.Entry> entries = design.visit(visit.visit())
                .map(planned -> Programme.of(design, planned).entries())
                .orElse(List.of());
        if (entries.isEmpty()) {
            throw Refusals.conflict("The design has no task for the browser at this visit.");
        }
        // Staff should hear of a missing allocation or picture now, and not the participant later.
        for (Round source : entries.stream()
                .map(entry -> Tasks.source(design, entry.round()))
                .distinct()
                .toList()) {
            if (materials.find(person.id(), source).isEmpty()) {
                Setups.Setup setup = setups.of(person, source);
                Tasks.items(setup.task(), setup.stock(), 0);
            }
        }
        String token = Secrets.token();
        sql.sql("delete from task_link where booking_id = ?").param(visitId).update();
        sql.sql("insert into task_link (participant_id, booking_id, token_hash) values (?, ?, ?)")
                .params(person.id(), visitId, Secrets.hash(token))
                .update();
        // After the #, the token stays out of every log of addresses.
        return new MadeLink("/task#" + token);
    }

    void revoke(Viewer viewer, UUID visitId) {
        visits.get(viewer, Permission.RUN_TASKS, visitId);
        sql.sql("delete from task_link where booking_id = ?").param(visitId).update();
    }

    public void setMorning(Viewer viewer, UUID visitId, @Nullable Boolean open) {
        VisitView visit = open(viewer, visitId);
        sql.sql("delete from task_morning where booking_id = ?").param(visitId).update();
        // Closing a morning that has not come must not keep it from opening by itself.
        if (open != null && (open || nights.slept(visit.participantId(), visit.visit()))) {
            sql.sql("insert into task_morning values (?, ?, ?)")
                    .params(visit.participantId(), visitId, open)
                    .update();
        }
    }

    /** Sets a sitting aside, so that it can be done or imported again. */
    void voidSitting(Viewer viewer, UUID runId, @Nullable String reason) {
        Runs.Run run = runs.find(runId).orElseThrow(() -> Refusals.notFound("sitting"));
        ParticipantView person = participants.getOpen(viewer, Permission.ENROL, run.participantId());
        Design design = designs.unchecked(person.studyId()).design();
        Design.Task task = design.task(run.spec().name()).orElseThrow();
        Round round = Round.of(design, task, run.sitting()).orElseThrow();
        Round source = Tasks.source(design, round);
        if (round.before().equals(Optional.of(run.sitting()))
                && materials
                        .find(person.id(), round)
                        .filter(material -> material.split() != null)
                        .isPresent()) {
            throw Refusals.conflict("This test chose the night's cues, and a bed may already hold them, so it stays.");
        }
        audit.because(reason);
        runs.setAside(runId);
        runs.score(person.id(), design, task);
        if (runs.of(person.id()).stream()
                .flatMap(other ->
                        design
                                .task(other.spec().name())
                                .flatMap(each -> Round.of(design, each, other.sitting()))
                                .stream())
                .noneMatch(other -> Tasks.source(design, other).equals(source))) {
            materials.discard(person.id(), source);
        }
    }

    List<VisitTasks> of(Viewer viewer, UUID participantId) {
        ParticipantView person = participants.get(viewer, Permission.WATCH, participantId);
        Design design = designs.unchecked(person.studyId()).design();
        Map<String, UUID> booked = new HashMap<>();
        visits.ofParticipant(viewer, participantId).stream()
                .filter(visit -> visit.state() != VisitView.State.CANCELLED)
                .forEach(visit -> booked.put(visit.visit(), visit.id()));
        List<VisitTasks> all = new ArrayList<>();
        for (Design.Visit visit : design.visits()) {
            Programme programme = Programme.of(design, visit);
            UUID booking = booked.get(visit.name());
            all.add(
                    booking == null
                            ? new VisitTasks(
                                    visit.name(), null, !programme.entries().isEmpty(), null, null, null)
                            : new VisitTasks(
                                    visit.name(),
                                    booking,
                                    !programme.entries().isEmpty(),
                                    sql.sql("select made_at from task_link where booking_id = ?")
                                            .param(booking)
                                            .query(Instant.class)
                                            .optional()
                                            .orElse(null),
                                    programme.spansSleep() ? isMorning(participantId, booking, visit.name()) : null,
                                    cues.of(person, design, visit.name()).withheldBecause()));
        }
        return all;
    }

    /** An unknown, revoked or cancelled link is refused in the same words. */
    Holder holder(@Nullable String authorization) {
        return sql.sql("""
                select p.id as participant_id, p.code, k.id as booking_id, k.visit, k.starts_at, k.ends_at
                from task_link l join booking k on k.id = l.booking_id join participant p on p.id = k.participant_id
                where l.token_hash = ? and k.cancelled_at is null and p.left_as is null and k.ends_at > now() - interval '7 days'""")
                .param(Secrets.hash(String.valueOf(authorization).replaceFirst("(?i)^Bearer ", "")))
                .query(Holder.class)
                .optional()
                .orElseThrow(() -> new ResponseStatusException(
                        HttpStatus.NOT_FOUND, "This link does not work. Please ask the study team for a new one."));
    }

    boolean isMorning(UUID participant, UUID booking, String visit) {
        return sql.sql("select open from task_morning where booking_id = ?")
                .param(booking)
                .query(Boolean.class)
                .optional()
                .orElseGet(() -> nights.slept(participant, visit));
    }

    private VisitView open(Viewer viewer, UUID visitId) {
        VisitView visit = visits.get(viewer, Permission.RUN_TASKS, visitId);
        participants.getOpen(viewer, Permission.RUN_TASKS, visit.participantId());
        return visit;
    }
}
