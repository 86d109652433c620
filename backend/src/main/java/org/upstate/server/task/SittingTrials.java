package org.upstate.server.task;

import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.UUID;
import org.jspecify.annotations.Nullable;
import org.springframework.stereotype.Service;
import org.springframework.transaction.annotation.Transactional;
import org.upstate.core.design.Design;
import org.upstate.core.task.Round;
import org.upstate.core.task.ScannerBlocks;
import org.upstate.core.task.Score;
import org.upstate.core.task.Step;
import org.upstate.core.task.Tasks;
import org.upstate.core.task.Trial;
import org.upstate.server.access.Permission;
import org.upstate.server.access.Viewer;
import org.upstate.server.participant.ParticipantView;
import org.upstate.server.participant.Participants;
import org.upstate.server.study.Designs;

/** Sittings' trials as they may leave the server: with their times and conditions, and without what anyone typed. */
@Service
@Transactional
public class SittingTrials {
    private static final Set<String> KEYED = Set.of("keys", "detection", "vigilance", "recall");
    private static final Map<String, String> BROWSER_UNITS =
            Map.of(Trial.RT, "ms", "x", "px", "y", "px", "error", "px");

    /**
     * A sitting that stands.
     *
     * @param task as it was when the sitting began
     * @param units of its trials' values
     */
    public record Sat(
            UUID id,
            UUID participantId,
            Design.Task task,
            Design.Sitting sitting,
            boolean imported,
            boolean finished,
            Map<String, String> units) {
        /** Whether it was meant to have a scanner's trigger. */
        public boolean scanned() {
            return imported
                    ? units.containsKey(Trial.TRIGGER) && units.containsKey(Trial.ONSET)
                    : Tasks.triggerKey(task, sitting.phase()).isPresent();
        }
    }

    /**
     * One trial.
     *
     * @param timed a browser's times count from the sitting's first stimulus; a file's are its own, and may hold a date
     * @param disturbed whether it had dropped frames, lost the focus or followed a reload; null when it was imported
     */
    public record Taken(ScannerBlocks.Timed timed, @Nullable Boolean disturbed) {}

    private final Designs designs;
    private final Participants participants;
    private final Materials materials;
    private final Results results;
    private final Runs runs;

    SittingTrials(Designs designs, Participants participants, Materials materials, Results results, Runs runs) {
        this.designs = designs;
        this.participants = participants;
        this.materials = materials;
        this.results = results;
        this.runs = runs;
    }

    /** In the order of the design's visits, then by phase and task. */
    public List<Sat> of(Viewer viewer, UUID participant) {
        ParticipantView person = participants.get(viewer, Permission.WATCH, participant);
        List<String> visits = designs.unchecked(person.studyId()).design().visits().stream()
                .map(Design.Visit::name)
                .toList();
        return runs.of(participant).stream()
                .map(run -> new Sat(
                        run.id(),
                        participant,
                        run.spec(),
                        run.sitting(),
                        run.importId() != null,
                        run.finishedAt() != null,
                        run.importId() == null ? BROWSER_UNITS : run.units()))
                .sorted(Comparator.comparing(
                                (Sat sat) -> visits.indexOf(sat.sitting().visit()))
                        .thenComparing(sat -> sat.sitting().phase())
                        .thenComparing(sat -> sat.task().name()))
                .toList();
    }

    public List<Taken> trials(Viewer viewer, Sat sat) {
        List<Results.StoredTrial> stored = results.trials(viewer, sat.id());
        if (sat.imported()) {
            return stored.stream().map(each -> imported(sat, each.trial())).toList();
        }
        Map<String, String> conditions = conditions(viewer, sat);
        List<Step> steps = runs.steps(sat.id());
        Answer first = stored.isEmpty() ? null : stored.get(0).answer();
        double zeroMs = first == null ? 0 : first.timing().onsetMs();
        return stored.stream()
                .map(each -> played(each, steps.get(each.trial().number()), conditions, zeroMs))
                .toList();
    }

    private static Taken imported(Sat sat, Trial trial) {
        Map<String, Double> values = new TreeMap<>(trial.values());
        Double onsetS = sat.scanned() ? values.remove(Trial.ONSET) : null;
        Double triggerS = sat.scanned() ? values.remove(Trial.TRIGGER) : null;
        return new Taken(
                new ScannerBlocks.Timed(
                        new Trial(trial.number(), trial.block(), trial.item(), trial.levels(), null, values),
                        onsetS,
                        triggerS,
                        sat.scanned() ? values.getOrDefault(Trial.DURATION, 0.0) : 0),
                null);
    }

    private static Taken played(Results.StoredTrial stored, Step step, Map<String, String> conditions, double zeroMs) {
        Trial trial = stored.trial();
        Map<String, String> levels = new TreeMap<>(trial.levels());
        levels.compute(Score.CONDITION, (name, other) -> conditions.get(trial.item()));
        boolean chosen = KEYED.contains(String.valueOf(step.screen().get("module")))
                || !step.screen()
                        .getOrDefault("reply", Design.Reply.TEXT.name())
                        .equals(Design.Reply.TEXT.name());
        Trial shown = new Trial(
                trial.number(), trial.block(), trial.item(), levels, chosen ? trial.response() : null, trial.values());
        Answer answer = stored.answer();
        if (answer == null) {
            return new Taken(new ScannerBlocks.Timed(shown, null, null, 0), null);
        }
        Answer.TrialTiming timing = answer.timing();
        return new Taken(
                new ScannerBlocks.Timed(
                        shown,
                        (timing.onsetMs() - zeroMs) / 1000,
                        timing.triggerMs() == null ? null : (timing.triggerMs() - zeroMs) / 1000,
                        step.screen().get("showMs") instanceof Number ms ? ms.doubleValue() / 1000 : 0),
                timing.droppedFrames() > 0 || timing.lostFocus() || timing.resumed());
    }

    private Map<String, String> conditions(Viewer viewer, Sat sat) {
        ParticipantView person = participants.unchecked(sat.participantId());
        Design design = designs.unchecked(person.studyId()).design();
        Map<String, String> conditions = new HashMap<>();
        if (!designs.blinds(viewer, person.siteId(), person.studyId())) {
            design.task(sat.task().name())
                    .flatMap(task -> Round.of(design, task, sat.sitting()))
                    .flatMap(round -> materials.find(person.id(), Tasks.source(design, round)))
                    .ifPresent(material -> material.items()
                            .forEach(item -> conditions.compute(item.name(), (name, other) -> item.condition())));
        }
        return conditions;
    }
}
