package org.upstate.server.session;

import java.time.Duration;
import java.util.UUID;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;
import org.springframework.context.event.EventListener;
import org.springframework.jdbc.core.simple.JdbcClient;
import org.springframework.stereotype.Service;
import org.upstate.core.link.Message;
import org.upstate.server.access.Permission;
import org.upstate.server.access.Viewer;
import org.upstate.server.schedule.Handouts;
import org.upstate.server.web.Refusals;

/** People's commands to a running night. None is kept for later: by then it might be the opposite of what is wanted. */
@Service
class Steering {
    /**
     * One of the bedside console's commands.
     *
     * @param action {@code pause}, {@code resume}, {@code louder}, {@code quieter}, {@code stage}, {@code note}, {@code
     *     lights}, {@code biocal}, {@code spare} or {@code stop}
     */
    record BedCommand(@Nullable String action, @Nullable String value) {}

    /** What the agent says that it did. */
    record Acknowledgement(String outcome) {}

    private static final Duration PATIENCE = Duration.ofSeconds(10);
    private static final String UNLINKED = "The bed is not connected, so nothing was sent. Do it at the bedside.";

    private final Sessions sessions;
    private final LiveSessions live;
    private final Handouts handouts;
    private final CommandTrail trail;
    private final JdbcClient sql;

    Steering(Sessions sessions, LiveSessions live, Handouts handouts, CommandTrail trail, JdbcClient sql) {
        this.sessions = sessions;
        this.live = live;
        this.handouts = handouts;
        this.trail = trail;
        this.sql = sql;
    }

    void pause(Viewer viewer, UUID id, boolean paused) {
        SessionView night = running(viewer, Permission.PAUSE, id);
        if (!paused) {
            requireAllowed(id);
        }
        if (!live.command(id, new Message.Pause(paused))) {
            throw Refusals.conflict(UNLINKED);
        }
        trail.note(viewer, night, paused ? "pause" : "resume");
    }

    /** Returns once the agent has obeyed. The trail gets the command before it is sent, and then the answer. */
    Acknowledgement command(Viewer viewer, UUID id, BedCommand typed) {
        SessionView night = running(viewer, Permission.MANAGE_BEDS, id);
        Message.Control control = new Message.Control(
                        UUID.randomUUID(), Refusals.name(typed.action(), "action"), typed.value())
                .checked();
        if (control.action().equals("resume")) {
            requireAllowed(id);
        }
        String what = control.action() + (control.value() == null ? "" : " " + control.value());
        trail.note(viewer, night, what);
        Message.Done done = live.ask(id, control)
                .map(answer -> answer.completeOnTimeout(
                                new Message.Done(
                                        control.id(),
                                        false,
                                        "The bed has not acknowledged this. Check at the bedside whether it was done."),
                                PATIENCE.toSeconds(),
                                TimeUnit.SECONDS)
                        .join())
                .orElseGet(() -> new Message.Done(control.id(), false, UNLINKED));
        String outcome = String.valueOf(done.outcome()).replace('\0', ' ');
        trail.note(viewer, night, control.action() + (done.obeyed() ? " acknowledged: " : " failed: ") + outcome);
        if (!done.obeyed()) {
            throw Refusals.conflict(outcome);
        }
        return new Acknowledgement(outcome);
    }

    @EventListener
    void forbidden(Handouts.Forbidden event) {
        sql.sql("select id from session where booking_id = ? and state = 'RUNNING'")
                .param(event.bookingId())
                .query((row, number) -> row.getObject("id", UUID.class))
                .list()
                .forEach(id -> AgentConnection.FORBIDDING.forEach(message -> live.command(id, message)));
    }

    private SessionView running(Viewer viewer, Permission permission, UUID id) {
        SessionView night = sessions.get(viewer, permission, id);
        if (!night.running()) {
            throw Refusals.conflict("This night is over.");
        }
        return night;
    }

    private void requireAllowed(UUID id) {
        sql.sql("select booking_id from session where id = ? and booking_id is not null")
                .param(id)
                .query(UUID.class)
                .optional()
                .flatMap(handouts::prohibition)
                .ifPresent(why -> {
                    throw Refusals.conflict(why);
                });
    }
}
