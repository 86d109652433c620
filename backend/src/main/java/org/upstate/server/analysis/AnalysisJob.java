package org.upstate.server.analysis;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.time.Clock;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.UUID;
import java.util.function.DoubleConsumer;
import org.springframework.boot.context.event.ApplicationReadyEvent;
import org.springframework.context.event.EventListener;
import org.springframework.jdbc.core.simple.JdbcClient;
import org.springframework.stereotype.Component;
import org.upstate.core.BadInputException;
import org.upstate.core.Sha256;
import org.upstate.core.analysis.Analysis;
import org.upstate.core.analysis.AnalysisOptions;
import org.upstate.core.analysis.AnalysisResult;
import org.upstate.core.link.Link;
import org.upstate.core.link.SessionInfo;
import org.upstate.core.recording.Recording;
import org.upstate.core.recording.Stage;
import org.upstate.server.jobs.JobKind;
import org.upstate.server.jobs.Jobs;
import org.upstate.server.scoring.Mark;
import org.upstate.server.scoring.ScoringChanged;
import org.upstate.server.scoring.StoredScorings;
import org.upstate.server.scoring.StoredScorings.Scored;
import org.upstate.server.session.SessionCompleted;
import org.upstate.server.session.StoredNights;
import org.upstate.server.web.Software;

/** Analyses a night when its recording arrives, and again when anything that went into its report changes. */
@Component
class AnalysisJob implements JobKind {
    static final String NAME = "night-analysis";

    /** So that a run of edits makes one analysis. */
    private static final Duration QUIET = Duration.ofSeconds(3);

    private final JdbcClient sql;
    private final Jobs jobs;
    private final StoredNights nights;
    private final StoredScorings scorings;
    private final StoredReports reports;
    private final NightProtocols protocols;
    private final Clock clock;

    AnalysisJob(
            JdbcClient sql,
            Jobs jobs,
            StoredNights nights,
            StoredScorings scorings,
            StoredReports reports,
            NightProtocols protocols,
            Clock clock) {
        this.sql = sql;
        this.jobs = jobs;
        this.nights = nights;
        this.scorings = scorings;
        this.reports = reports;
        this.protocols = protocols;
        this.clock = clock;
    }

    @Override
    public String name() {
        return NAME;
    }

    /** For the nights that an earlier release stored, the newest first. */
    @EventListener(ApplicationReadyEvent.class)
    void catchUp() {
        sql.sql("""
                        select id::text from session s
                        where state = 'COMPLETE' and not exists (select from job where kind = ? and subject = s.id::text)
                        order by started_at desc""")
                .param(NAME)
                .query((row, number) -> row.getString(1))
                .list()
                .forEach(session -> jobs.enqueueLast(NAME, session));
    }

    @EventListener
    void onCompleted(SessionCompleted completed) {
        jobs.enqueue(NAME, completed.sessionId().toString());
    }

    @EventListener
    void onChanged(ScoringChanged changed) {
        jobs.enqueueAfter(NAME, changed.sessionId().toString(), QUIET);
    }

    /** What a person chose, or else what the loop followed. */
    Choices choices(UUID session) {
        return sql.sql("select choices from analysis_choice where id = ?")
                .param(session)
                .query((row, number) -> Link.decode(row.getString(1), Choices.class))
                .optional()
                .orElseGet(() -> asRun(session));
    }

    private Choices asRun(UUID session) {
        SessionInfo info = nights.info(session);
        AnalysisOptions usual = AnalysisOptions.DEFAULT;
        List<Stage> targets = protocols
                .of(session)
                .map(protocol -> protocol.gate().stages().stream().sorted().toList())
                .filter(stages -> !stages.isEmpty())
                .orElse(usual.targetStages());
        return new Choices(
                info.signalChannels(),
                info.referenceChannels(),
                List.of(),
                usual.spindles(),
                usual.slowWaves(),
                targets,
                usual.automaticArtefacts());
    }

    @Override
    public void run(String subject, DoubleConsumer progress) throws IOException {
        UUID session = UUID.fromString(subject);
        StoredNights.Night night = nights.load(session);
        Optional<Scored> scored = scorings.counting(session);
        Provenance.Inputs inputs = new Provenance.Inputs(
                night.files(),
                night.events().size(),
                scored.map(one -> one.about().id()).orElse(null),
                scored.map(one -> sha256(Link.encode(one.stages()))).orElse(null),
                scored.map(one -> one.about().title()).orElse("The live stager"),
                scorings.marks(session),
                choices(session));
        AnalysisResult result;
        try (Recording recording = nights.open(session)) {
            result = Analysis.run(
                    recording,
                    scored.map(one -> one.stages().hypnogram()).orElse(null),
                    night.events(),
                    options(inputs.choices(), inputs.marks()),
                    progress);
        } catch (BadInputException refusal) {
            throw new BadInputException(nights.withoutFolder(session, String.valueOf(refusal.getMessage())), refusal);
        }
        // The analysis says for itself how a hypnogram fails to fit.
        List<String> notices =
                new ArrayList<>(scored.map(one -> one.about().notices()).orElse(List.of()));
        result.report().notices().forEach(notice -> notices.remove(notice.text()));
        reports.store(
                session,
                new Provenance(clock.instant(), Software.version(), inputs),
                new AnalysisResult(result.report().withNotices(notices), result.spindles(), result.slowWaves()));
    }

    private static AnalysisOptions options(Choices choices, List<Mark> marks) {
        List<String> bad = new ArrayList<>();
        List<AnalysisOptions.Artefact> artefacts = new ArrayList<>();
        for (Mark mark : marks) {
            if (mark.onsetS() != null && mark.durationS() != null) {
                artefacts.add(new AnalysisOptions.Artefact(mark.onsetS(), mark.durationS(), mark.channel()));
            } else if (mark.channel() != null) {
                bad.add(mark.channel());
            }
        }
        return AnalysisOptions.DEFAULT
                .withChannels(choices.channels(), List.of())
                .withSignal(choices.signal(), choices.reference())
                .withMarks(bad, artefacts, choices.automaticArtefacts())
                .withMethods(choices.spindles(), choices.slowWaves())
                .withTargetStages(choices.targetStages());
    }

    private static String sha256(String text) {
        return Sha256.of(text.getBytes(UTF_8));
    }
}
