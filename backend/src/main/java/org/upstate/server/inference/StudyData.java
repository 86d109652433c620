package org.upstate.server.inference;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.UUID;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.springframework.jdbc.core.simple.JdbcClient;
import org.springframework.stereotype.Service;
import org.springframework.transaction.annotation.Transactional;
import org.upstate.core.design.Design;
import org.upstate.core.inference.Member;
import org.upstate.core.inference.Observation;
import org.upstate.core.protocol.Unit;
import org.upstate.core.report.Measure;
import org.upstate.core.task.Score;
import org.upstate.server.access.Permission;
import org.upstate.server.access.Viewer;
import org.upstate.server.allocation.Allocations;
import org.upstate.server.analysis.StoredReports;
import org.upstate.server.participant.ParticipantView;
import org.upstate.server.participant.Participants;
import org.upstate.server.study.Designs;
import org.upstate.server.study.StudyDesign;
import org.upstate.server.task.Results;
import org.upstate.server.task.TaskResults;

/** Gathers a study's numbers as tidy rows: task scores, each night's measures, and numeric screening answers. */
@Service
@Transactional
public class StudyData {
    /** The measure that counts the stimuli which really reached the sleeper: 0 on a sham night. */
    public static final String DOSE = "dose";

    /**
     * What one viewer may know of a study.
     *
     * @param blinded whether arms, and all that could betray them, are left out for any participant
     * @param whole whether the viewer has every site
     * @param notices what a reader must know of how it was gathered
     */
    public record Snapshot(
            StudyDesign study,
            boolean blinded,
            boolean whole,
            List<Member> members,
            List<Observation> observations,
            List<Night> nights,
            List<String> notices) {}

    /** A participant's night in an arm, and its longest recording. The last two are as for an {@link Observation}. */
    public record Night(
            String participant,
            UUID session,
            Map<String, String> context,
            @Nullable String excluded) {}

    record Run(UUID id, UUID participantId, String visit, int stimuli) {}

    private final JdbcClient sql;
    private final Designs designs;
    private final Participants participants;
    private final Allocations allocations;
    private final Results results;
    private final StoredReports reports;

    StudyData(
            JdbcClient sql,
            Designs designs,
            Participants participants,
            Allocations allocations,
            Results results,
            StoredReports reports) {
        this.sql = sql;
        this.designs = designs;
        this.participants = participants;
        this.allocations = allocations;
        this.results = results;
        this.reports = reports;
    }

    /** Of everyone at the viewer's sites who is randomised or has results. */
    public Snapshot of(Viewer viewer, UUID studyId) {
        StudyDesign study = designs.get(viewer, Permission.WATCH, studyId);
        return new Gathering(viewer, study, results.ofStudy(viewer, studyId, null)).snapshot();
    }

    private final class Gathering {
        private final Viewer viewer;
        private final StudyDesign study;
        private final TaskResults tasks;
        private final Map<UUID, Map<String, String>> exclusions = new HashMap<>();
        private final List<Observation> observations = new ArrayList<>();
        private final List<Night> nights = new ArrayList<>();
        private final List<String> notices = new ArrayList<>();

        Gathering(Viewer viewer, StudyDesign study, TaskResults tasks) {
            this.viewer = viewer;
            this.study = study;
            this.tasks = tasks;
            tasks.nights().stream()
                    .filter(night -> Boolean.FALSE.equals(night.included()))
                    .forEach(night -> exclusions
                            .computeIfAbsent(night.participantId(), any -> new HashMap<>())
                            .put(night.visit(), String.join("; ", night.reasons())));
        }

        Snapshot snapshot() {
            List<ParticipantView> people = sql
                    .sql("""
                    select id from participant p where study_id = ? and %s
                      and (randomised_at is not null or exists (select from task_run where participant_id = p.id and voided_at is null))
                    order by lower(code)""".formatted(viewer.maySql(Permission.WATCH, "p.site_id", "p.study_id")))
                    .param(study.id())
                    .query((row, number) -> row.getObject(1, UUID.class))
                    .list()
                    .stream()
                    .map(participants::unchecked)
                    .toList();
            Map<UUID, List<TaskResults.ScoreRow>> scores =
                    tasks.scores().stream().collect(Collectors.groupingBy(TaskResults.ScoreRow::participantId));
            List<Run> runs = sql.sql("""
                    select s.id, k.participant_id, k.visit, s.stimuli from session s
                    join booking k on k.id = s.booking_id join participant p on p.id = k.participant_id
                    where p.study_id = ? and k.visit is not null and k.cancelled_at is null and s.state <> 'RUNNING'
                    order by s.duration_s desc, s.id""").param(study.id()).query(Run.class).list();
            Map<UUID, List<Measure>> measures =
                    reports.measures(runs.stream().map(Run::id).toList());
            Map<List<Object>, List<Run>> byVisit =
                    runs.stream().collect(Collectors.groupingBy(run -> List.of(run.participantId(), run.visit())));
            for (ParticipantView person : people) {
                screening(person);
                scores.getOrDefault(person.id(), List.of()).forEach(score -> score(person, score));
                for (Design.Visit visit : study.design().visits()) {
                    if (visit.runsArm() && byVisit.containsKey(List.of(person.id(), visit.name()))) {
                        night(
                                person,
                                visit,
                                Objects.requireNonNull(byVisit.get(List.of(person.id(), visit.name()))),
                                measures);
                    }
                }
            }
            List<StudyDesign.Recruiting> sites = study.sites().stream()
                    .filter(site -> viewer.may(Permission.WATCH, site.id(), study.id()))
                    .toList();
            boolean whole = sites.size() == study.sites().size();
            if (!whole) {
                notices.add(0, "This covers only your own sites, not the whole study.");
            }
            return new Snapshot(
                    study,
                    sites.stream().anyMatch(site -> designs.blinds(viewer, site.id(), study.id())),
                    whole,
                    people.stream().map(StudyData::member).toList(),
                    observations,
                    nights,
                    notices);
        }

        private void screening(ParticipantView person) {
            new TreeMap<>(Objects.requireNonNullElse(person.screening(), Map.<String, String>of()))
                    .forEach((question, answer) -> Unit.NONE
                            .parse(answer)
                            .ifPresent(value -> observations.add(new Observation(
                                    person.code(),
                                    Observation.PARTICIPANT,
                                    question,
                                    Map.of(),
                                    context(person, Map.of(), null, ""),
                                    value,
                                    "",
                                    null,
                                    null))));
        }

        private void score(ParticipantView person, TaskResults.ScoreRow score) {
            Map<String, String> context = context(person, score.factors(), score.arm(), score.night());
            context.put("visit", score.visit());
            context.put("phase", score.phase().words());
            observations.add(new Observation(
                    person.code(),
                    score.task(),
                    score.measure(),
                    score.levels(),
                    context,
                    score.value(),
                    score.unit(),
                    score.missing(),
                    excluded(person, score.night())));
        }

        private void night(
                ParticipantView person, Design.Visit visit, List<Run> runs, Map<UUID, List<Measure>> measures) {
            String arm = allocations.arm(viewer, person.id(), visit.period()).orElse(null);
            Map<String, String> context =
                    context(person, allocations.levels(person.id(), visit.period()), arm, visit.name());
            context.put("visit", visit.name());
            String excluded = excluded(person, visit.name());
            UUID longest = runs.get(0).id();
            nights.add(new Night(person.code(), longest, context, excluded));
            if (runs.size() > 1) {
                notices.add(person.code() + "'s " + visit.name() + " has " + runs.size()
                        + " recordings. Its measures are those of the longest, and its dose is that of all.");
            }
            if (!measures.containsKey(longest)) {
                notices.add(person.code() + "'s " + visit.name() + " has not been analysed yet.");
            }
            for (Measure measure : measures.getOrDefault(longest, List.of())) {
                if (arm != null || !measure.revealsArm()) {
                    Map<String, String> levels =
                            measure.condition() == null ? Map.of() : Map.of(Score.CONDITION, measure.condition());
                    observations.add(new Observation(
                            person.code(),
                            Observation.NIGHT,
                            measure.name(),
                            levels,
                            context,
                            measure.value(),
                            measure.unit(),
                            measure.value() == null ? "the night does not allow it" : null,
                            excluded));
                }
            }
            study.design().arms().stream()
                    .filter(each -> each.name().equals(arm))
                    .forEach(each -> observations.add(new Observation(
                            person.code(),
                            Observation.NIGHT,
                            DOSE,
                            Map.of(),
                            context,
                            each.sham()
                                    ? 0.0
                                    : runs.stream().mapToDouble(Run::stimuli).sum(),
                            "stimuli",
                            null,
                            excluded)));
        }

        private @Nullable String excluded(ParticipantView person, String night) {
            return exclusions.getOrDefault(person.id(), Map.of()).get(night);
        }

        private static Map<String, String> context(
                ParticipantView person, Map<String, String> factors, @Nullable String arm, String night) {
            Map<String, String> context = new TreeMap<>(person.attributes());
            context.putAll(factors);
            context.put(Observation.SITE, person.site());
            context.compute(Observation.ARM, (key, other) -> arm);
            context.compute("night", (key, other) -> night.isEmpty() ? null : night);
            return context;
        }
    }

    private static Member member(ParticipantView person) {
        String why = Objects.requireNonNullElse(person.leftBecause(), "no reason is recorded");
        return new Member(
                person.code(),
                person.site(),
                person.status() == ParticipantView.Status.EXCLUDED ? why : null,
                person.status() == ParticipantView.Status.WITHDRAWN ? why : null);
    }
}
