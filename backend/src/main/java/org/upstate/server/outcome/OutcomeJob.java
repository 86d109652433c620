package org.upstate.server.outcome;

import jakarta.annotation.PreDestroy;
import java.io.File;
import java.io.IOException;
import java.time.Clock;
import java.util.Set;
import java.util.TreeMap;
import java.util.UUID;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.springframework.boot.context.event.ApplicationReadyEvent;
import org.springframework.context.event.EventListener;
import org.springframework.stereotype.Component;
import org.springframework.transaction.event.TransactionalEventListener;
import org.upstate.core.BadInputException;
import org.upstate.core.recording.Recording;
import org.upstate.core.sleep.NightAnalysis;
import org.upstate.core.sleep.NightOutcome;
import org.upstate.server.session.FileView;
import org.upstate.server.session.SessionCompleted;
import org.upstate.server.session.StoredNights;

/** Analyses complete nights in the background, one at a time. What a restart interrupts is done again. */
@Component
class OutcomeJob {
    private static final Logger LOG = LoggerFactory.getLogger(OutcomeJob.class);

    private final StoredNights nights;
    private final OutcomeRows rows;
    private final Clock clock;
    private final ExecutorService worker = Executors.newSingleThreadExecutor(work -> new Thread(work, "outcome"));
    private final Set<UUID> pending = ConcurrentHashMap.newKeySet();

    OutcomeJob(StoredNights nights, OutcomeRows rows, Clock clock) {
        this.nights = nights;
        this.rows = rows;
        this.clock = clock;
    }

    @EventListener(ApplicationReadyEvent.class)
    void catchUp() {
        rows.sessionsWithoutOutcome().forEach(this::request);
    }

    @TransactionalEventListener
    void onCompleted(SessionCompleted completed) {
        request(completed.sessionId());
    }

    @PreDestroy
    void stop() {
        worker.shutdownNow();
    }

    void request(UUID session) {
        if (pending.add(session)) {
            worker.execute(() -> {
                try {
                    Outcome outcome = run(session);
                    if (!worker.isShutdown()) {
                        rows.save(outcome);
                    }
                } finally {
                    pending.remove(session);
                }
            });
        }
    }

    boolean isPending(UUID session) {
        return pending.contains(session);
    }

    private Outcome run(UUID session) {
        StoredNights.Night night = nights.load(session);
        OutcomeView.Inputs inputs = new OutcomeView.Inputs(
                night.files(),
                night.events().size(),
                night.info().signalChannels(),
                night.info().referenceChannels(),
                new TreeMap<>(NightAnalysis.PARAMETERS));
        try {
            NightOutcome result = analyse(night);
            return new Outcome(session, clock.instant(), inputs, result, null);
        } catch (IOException | RuntimeException e) {
            boolean expected = e instanceof BadInputException;
            LOG.warn("Could not analyse session {}: {}", session, e.getMessage(), expected ? null : e);
            String why = expected ? String.valueOf(e.getMessage()) : e.toString();
            return new Outcome(
                    session, clock.instant(), inputs, null, why.replace(night.folder() + File.separator, ""));
        }
    }

    private static NightOutcome analyse(StoredNights.Night night) throws IOException {
        String header = night.files().stream()
                .map(FileView::name)
                .filter(name -> name.endsWith(".vhdr"))
                .findFirst()
                .orElseThrow(() -> new BadInputException("The agent uploaded no recording."));
        try (Recording recording = Recording.open(night.folder().resolve(header))) {
            return NightAnalysis.of(
                    recording, night.info().signalChannels(), night.info().referenceChannels(), night.events());
        }
    }
}
