package org.upstate.server.demo;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.net.URI;
import java.nio.file.Path;
import java.time.LocalDate;
import java.time.LocalTime;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Random;
import java.util.UUID;
import java.util.function.BiFunction;
import org.springframework.jdbc.core.simple.JdbcClient;
import org.springframework.stereotype.Component;
import org.upstate.core.design.Design;
import org.upstate.core.inference.AnalysisPlan;
import org.upstate.core.inference.Observation;
import org.upstate.core.stats.ClusterTest;
import org.upstate.core.stats.Correction;
import org.upstate.core.stats.Tail;
import org.upstate.core.task.Score;
import org.upstate.core.trials.Mapping;
import org.upstate.server.access.Viewer;
import org.upstate.server.allocation.Allocations;
import org.upstate.server.bed.Beds;
import org.upstate.server.design.Planning;
import org.upstate.server.inference.Plans;
import org.upstate.server.inference.StudyData;
import org.upstate.server.participant.Enrolment;
import org.upstate.server.participant.ParticipantView;
import org.upstate.server.participant.Participants;
import org.upstate.server.protocol.Drafts;
import org.upstate.server.schedule.Slot;
import org.upstate.server.schedule.Visits;
import org.upstate.server.study.StudyDesign;
import org.upstate.server.task.Imports;

/**
 * A blinded study at three sites whose every nap has been run, by real agents on simulated sleepers. Those who hear
 * their cues answer them in the EEG, and are given a better memory too.
 */
@Component
public class FinishedTrial {
    public static final String NAME = "Simulated three-site study";
    /** The planted gain of the cued over the sham arm, whose SD is 2. */
    public static final int PLANTED_WORDS = 4;

    private static final String PROTOCOL = "so-up";
    private static final String NAP = "Nap";
    private static final String TASK = "Word pairs";
    private static final String AGE = "Age in years";
    private static final int DAYS_AGO = 45;

    private final Planning planning;
    private final Drafts drafts;
    private final Plans plans;
    private final Participants participants;
    private final Enrolment enrolment;
    private final Allocations allocations;
    private final Visits visits;
    private final Beds beds;
    private final Imports imports;
    private final JdbcClient sql;

    FinishedTrial(
            Planning planning,
            Drafts drafts,
            Plans plans,
            Participants participants,
            Enrolment enrolment,
            Allocations allocations,
            Visits visits,
            Beds beds,
            Imports imports,
            JdbcClient sql) {
        this.planning = planning;
        this.drafts = drafts;
        this.plans = plans;
        this.participants = participants;
        this.enrolment = enrolment;
        this.allocations = allocations;
        this.visits = visits;
        this.beds = beds;
        this.imports = imports;
        this.sql = sql;
    }

    /**
     * Returns the study once its naps are uploaded; their analyses may still be running. The first site gets two more
     * participants: one who does not sleep, and one who withdraws.
     */
    public UUID run(Viewer by, List<UUID> sites, int atEachSite, URI server, Path agentJar, Path homes)
            throws IOException, InterruptedException {
        StudyDesign study = start(by, sites, atEachSite);
        List<ParticipantView> nappers = new ArrayList<>();
        // These agents end before the optimising compiler would pay.
        try (AgentProcesses agents = new AgentProcesses(agentJar, "-XX:TieredStopAtLevel=1")) {
            List<UUID> rooms = new ArrayList<>();
            for (UUID site : sites) {
                rooms.add(beds.add(by, site, "Nap room").id());
                UUID bed = rooms.get(rooms.size() - 1);
                agents.start(
                                homes.resolve(bed.toString()),
                                List.of(
                                        "pair",
                                        server.toString(),
                                        beds.newCode(by, bed).code()))
                        .finish();
            }
            for (int day = 0; day <= atEachSite; day++) {
                boolean sleeps = day < atEachSite;
                List<AgentProcesses.Run> running = new ArrayList<>();
                for (int site = 0; site < (sleeps ? sites.size() : 1); site++) {
                    ParticipantView person = enrol(by, study.id(), sites.get(site), nappers.size());
                    nappers.add(person);
                    visits.book(
                            by,
                            person.id(),
                            new Visits.Series(List.of(new Slot(
                                    NAP,
                                    LocalDate.now(ZoneId.of(person.timeZone())).plusDays(1 + day),
                                    null,
                                    rooms.get(site),
                                    null))));
                    running.add(agents.start(
                            homes.resolve(rooms.get(site).toString()),
                            List.of(
                                    "run",
                                    "--booking",
                                    person.code(),
                                    "--output",
                                    "none",
                                    "--unattended",
                                    "--speed",
                                    "3000",
                                    "--for",
                                    sleeps ? "12min" : "3min",
                                    "--source",
                                    "simulated:?channels=6&rate=100&seed=" + (100 + nappers.size())
                                            + (sleeps ? "&start=N3" : ""))));
                }
                for (AgentProcesses.Run nap : running) {
                    nap.finish();
                }
            }
        }
        moveIntoThePast(study.id());
        importScores(by, study, nappers);
        enrolment.leave(
                by,
                enrol(by, study.id(), sites.get(0), nappers.size()).id(),
                new Enrolment.Leaving(ParticipantView.Status.WITHDRAWN, "Moved away"));
        return study.id();
    }

    private StudyDesign start(Viewer by, List<UUID> sites, int atEachSite) {
        StudyDesign study = planning.start(
                by,
                new Planning.NewStudy(
                        NAME,
                        null,
                        sites.stream()
                                .map(site -> new Planning.SiteTarget(site, atEachSite))
                                .toList()));
        Drafts.ProtocolDraft draft = drafts.add(by, study.id(), new Drafts.NewProtocol(PROTOCOL, PROTOCOL));
        drafts.publish(by, draft.id(), new Drafts.ProtocolEdit(draft.version(), draft.yaml(), null));
        List<Design.Sitting> sittings = List.of(
                new Design.Sitting(NAP, Design.Phase.BEFORE_SLEEP), new Design.Sitting(NAP, Design.Phase.AFTER_SLEEP));
        Design design = new Design(
                true,
                List.of(new Design.Arm("cued", PROTOCOL, false), new Design.Arm("sham", PROTOCOL, true)),
                Design.Order.ONE,
                List.of(),
                new Design.Scheme(Design.Method.BLOCKS, List.of(1), List.of(Design.Scheme.SITE), 0.8, false),
                List.of(new Design.Visit(NAP, true, 1, null, null, 0, 0, 0, LocalTime.of(13, 0), 180)),
                List.of(new Design.Task(
                        TASK,
                        "Simulated, with " + PLANTED_WORDS + " more words planted in the cued arm.",
                        List.of(),
                        null,
                        List.of(),
                        sittings,
                        List.of())),
                List.of(new Design.Criterion(AGE, Design.Answer.NUMBER, 18.0, 40.0)),
                List.of(new Design.InclusionRule(Design.Measure.N2_N3_MINUTES, 3)));
        enrolment.addForm(
                by, study.id(), new Enrolment.NewForm("Sample form", "Your ethics committee's wording goes here."));
        plans.save(by, study.id(), new Plans.PlanEdit(0, plan(), null));
        return planning.save(by, study.id(), new Planning.DesignEdit(0L, design, null));
    }

    private static AnalysisPlan plan() {
        AnalysisPlan.Comparison arm = new AnalysisPlan.Comparison(Observation.ARM, false, List.of("cued", "sham"));
        AnalysisPlan.Variable gain = new AnalysisPlan.Variable(TASK, "recall change", Map.of());
        BiFunction<String, Map<String, String>, AnalysisPlan.Variable> night =
                (measure, where) -> new AnalysisPlan.Variable(Observation.NIGHT, measure, where);
        AnalysisPlan.Variable evoked = night.apply("evoked_trough", Map.of(Score.CONDITION, "up"));
        List<AnalysisPlan.Covariate> none = List.of();
        return new AnalysisPlan(
                List.of(
                        new AnalysisPlan.Question(
                                "Do cues improve recall?",
                                gain,
                                List.of(arm),
                                none,
                                AnalysisPlan.Test.T,
                                Tail.TWO_SIDED,
                                null),
                        new AnalysisPlan.Question(
                                "Do cues deepen the next slow wave?",
                                evoked,
                                List.of(arm),
                                List.of(new AnalysisPlan.Covariate(
                                        new AnalysisPlan.Variable(Observation.PARTICIPANT, AGE, Map.of()), false)),
                                AnalysisPlan.Test.ANOVA,
                                Tail.TWO_SIDED,
                                null),
                        new AnalysisPlan.Question(
                                "Does recall follow the dose?",
                                gain,
                                List.of(),
                                List.of(new AnalysisPlan.Covariate(night.apply(StudyData.DOSE, Map.of()), false)),
                                AnalysisPlan.Test.LINEAR,
                                Tail.TWO_SIDED,
                                null)),
                List.of(
                        new AnalysisPlan.EegQuestion(
                                "The wave after a cue",
                                "cue_erp",
                                arm,
                                Map.of(),
                                List.of(),
                                -1.0,
                                2.5,
                                null,
                                null,
                                0.05,
                                2000,
                                ClusterTest.Size.MASS,
                                null),
                        new AnalysisPlan.EegQuestion(
                                "Power after a cue",
                                "cue_morlet",
                                arm,
                                Map.of(),
                                List.of(),
                                -0.5,
                                2.0,
                                2.0,
                                25.0,
                                0.05,
                                2000,
                                ClusterTest.Size.MASS,
                                null),
                        new AnalysisPlan.EegQuestion(
                                "Fast spindle energy",
                                "fast_spindle_energy",
                                arm,
                                Map.of(),
                                List.of(),
                                null,
                                null,
                                null,
                                null,
                                0.05,
                                2000,
                                ClusterTest.Size.MASS,
                                gain)),
                List.of(),
                Correction.FDR,
                true,
                false);
    }

    private ParticipantView enrol(Viewer by, UUID study, UUID site, int number) {
        ParticipantView person = participants.add(
                by,
                study,
                new Participants.Candidate(
                        site, "SIM-" + (301 + number), Map.of("sex", number % 2 == 0 ? "female" : "male"), null));
        enrolment.screen(
                by,
                person.id(),
                new Enrolment.Screening(person.version(), Map.of(AGE, String.valueOf(19 + number * 7 % 20)), null));
        enrolment.consent(by, person.id(), new Enrolment.Signature(1, LocalDate.now(ZoneId.of(person.timeZone()))));
        allocations.randomise(by, person.id());
        return person;
    }

    /** The naps all ran just now, ahead of their bookings. */
    private void moveIntoThePast(UUID study) {
        String own = "participant_id in (select id from participant where study_id = ?)";
        String back = " - interval '" + DAYS_AGO + " days'";
        sql.sql("update booking set starts_at = starts_at" + back + ", ends_at = ends_at" + back + " where " + own)
                .param(study)
                .update();
        sql.sql(
                        "update session s set started_at = k.starts_at + interval '1 hour' from booking k where k.id = s.booking_id and "
                                + own)
                .param(study)
                .update();
        sql.sql("delete from deviation where kind = 'NOT_AS_BOOKED' and " + own)
                .param(study)
                .update();
    }

    private void importScores(Viewer by, StudyDesign study, List<ParticipantView> nappers) {
        StringBuilder csv = new StringBuilder("code,when,words\n");
        Random random = new Random(1);
        // Each arm has the same strays, so that the planted effect shows whatever the sealed seed dealt.
        Map<Boolean, Random> strays = Map.of(true, new Random(5), false, new Random(5));
        for (ParticipantView person : nappers) {
            boolean sham = allocations
                    .plan(person.id(), study.design().visits().get(0))
                    .orElseThrow()
                    .sham();
            long before = Math.round(random.nextGaussian(38, 6));
            long after = before
                    + Math.round(Objects.requireNonNull(strays.get(sham)).nextGaussian(1, 2))
                    + (sham ? 0 : PLANTED_WORDS);
            csv.append(
                    person.code() + ",before sleep," + before + "\n" + person.code() + ",after sleep," + after + "\n");
        }
        Mapping mapping = new Mapping(
                new Mapping.Column("code", Map.of()),
                null,
                null,
                new Mapping.Column("when", Map.of()),
                null,
                null,
                List.of(),
                List.of(new Mapping.Measurement("recall", "words", "words")),
                List.of());
        UUID file = imports.upload(
                        by,
                        study.id(),
                        TASK,
                        "simulated-recall.csv",
                        csv.toString().getBytes(UTF_8))
                .id();
        imports.read(by, study.id(), file, new Imports.ImportOrder(TASK, mapping, null, NAP, null, null, true));
    }
}
