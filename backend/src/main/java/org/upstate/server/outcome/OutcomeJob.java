package org.upstate.server.outcome;

import java.io.IOException;
import java.time.Clock;
import java.util.TreeMap;
import java.util.UUID;
import java.util.function.DoubleConsumer;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.springframework.boot.context.event.ApplicationReadyEvent;
import org.springframework.context.event.EventListener;
import org.springframework.core.annotation.Order;
import org.springframework.stereotype.Component;
import org.upstate.core.BadInputException;
import org.upstate.core.recording.Recording;
import org.upstate.core.sleep.NightAnalysis;
import org.upstate.core.sleep.NightOutcome;
import org.upstate.server.jobs.JobKind;
import org.upstate.server.jobs.JobStatus;
import org.upstate.server.jobs.Jobs;
import org.upstate.server.session.SessionCompleted;
import org.upstate.server.session.StoredNights;

/** Works out the outcome of each complete night. */
@Component
class OutcomeJob implements JobKind {
    private static final Logger LOG = LoggerFactory.getLogger(OutcomeJob.class);

    private final StoredNights nights;
    private final OutcomeRows rows;
    private final Jobs jobs;
    private final Clock clock;

    OutcomeJob(StoredNights nights, OutcomeRows rows, Jobs jobs, Clock clock) {
        this.nights = nights;
        this.rows = rows;
        this.jobs = jobs;
        this.clock = clock;
    }

    @Override
    public String name() {
        return "outcome";
    }

    /** Earlier releases kept their queue in memory. */
    @EventListener(ApplicationReadyEvent.class)
    void catchUp() {
        rows.sessionsWithoutOutcome().stream()
                .filter(session -> !isPending(session))
                .forEach(this::request);
    }

    /** Ahead of the night's longer jobs. */
    @Order(0)
    @EventListener
    void onCompleted(SessionCompleted completed) {
        request(completed.sessionId());
    }

    void request(UUID session) {
        jobs.enqueue(name(), session.toString());
    }

    boolean isPending(UUID session) {
        return jobs.status(name(), session.toString())
                .filter(JobStatus::pending)
                .isPresent();
    }

    @Override
    public void run(String subject, DoubleConsumer progress) {
        UUID session = UUID.fromString(subject);
        StoredNights.Night night = nights.load(session);
        OutcomeView.Inputs inputs = new OutcomeView.Inputs(
                night.files(),
                night.events().size(),
                night.info().signalChannels(),
                night.info().referenceChannels(),
                new TreeMap<>(NightAnalysis.PARAMETERS));
        NightOutcome result;
        try (Recording recording = nights.open(session)) {
            result = NightAnalysis.of(
                    recording, night.info().signalChannels(), night.info().referenceChannels(), night.events());
        } catch (IOException | RuntimeException e) {
            // This throws if the failure is only the server stopping.
            progress.accept(1);
            boolean expected = e instanceof BadInputException;
            LOG.warn("Could not analyse session {}: {}", session, e.getMessage(), expected ? null : e);
            String why = expected ? String.valueOf(e.getMessage()) : e.toString();
            rows.save(new Outcome(session, clock.instant(), inputs, null, nights.withoutFolder(session, why)));
            return;
        }
        rows.save(new Outcome(session, clock.instant(), inputs, result, null));
    }
}
