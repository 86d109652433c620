package org.upstate.server.inference;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.UUID;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.stereotype.Service;
import org.springframework.transaction.annotation.Transactional;
import org.upstate.core.inference.AnalysisPlan;
import org.upstate.core.inference.Answer;
import org.upstate.core.inference.Answers;
import org.upstate.core.inference.Observation;
import org.upstate.server.access.Permission;
import org.upstate.server.access.Viewer;
import org.upstate.server.audit.Audit;
import org.upstate.server.jobs.JobStatus;
import org.upstate.server.jobs.Jobs;
import org.upstate.server.study.Designs;
import org.upstate.server.study.StudyDesign;
import org.upstate.server.web.Refusals;
import org.upstate.server.web.Software;

/** A study's answers, as far as one viewer may see them. Those on single numbers are worked out afresh for each request. */
@Service
@Transactional
public class StudyOutcomes {
    /**
     * What the plan finds.
     *
     * @param blinded whether the answers are only pooled
     * @param eegNotice why there are no EEG answers, or why they are out of date; null when they are current
     * @param eegJob the latest run of the EEG questions, if there was one
     */
    public record StudyOutcome(
            Plans.PlanVersion plan,
            boolean blinded,
            boolean whole,
            int participants,
            List<String> notices,
            List<Answer> answers,
            List<Answer> eeg,
            @Nullable String eegNotice,
            @Nullable JobStatus eegJob,
            String softwareVersion) {
        /** The answers and then the EEG's, whose places number their figures and tables. */
        public List<Answer> all() {
            return Stream.concat(answers.stream(), eeg.stream()).toList();
        }
    }

    /** A measure that the study has, with the levels that occur. */
    record Available(String source, String measure, String unit, Map<String, Set<String>> levels) {}

    private final StudyData data;
    private final Plans plans;
    private final Designs designs;
    private final GroupEegJob groupEeg;
    private final Jobs jobs;
    private final Audit audit;

    StudyOutcomes(StudyData data, Plans plans, Designs designs, GroupEegJob groupEeg, Jobs jobs, Audit audit) {
        this.data = data;
        this.plans = plans;
        this.designs = designs;
        this.groupEeg = groupEeg;
        this.jobs = jobs;
        this.audit = audit;
    }

    /** Under this version of the plan, or the newest. */
    public StudyOutcome of(Viewer viewer, UUID study, @Nullable Integer version) {
        Plans.PlanVersion planned = plans.get(viewer, study, version);
        AnalysisPlan plan = planned.plan();
        StudyData.Snapshot snapshot = data.of(viewer, study);
        boolean seesEeg = !snapshot.blinded() && snapshot.whole() && !plan.eeg().isEmpty();
        Optional<GroupEegJob.Stored> stored = seesEeg ? groupEeg.stored(study) : Optional.empty();
        boolean current = stored.filter(last -> last.inputs().equals(groupEeg.inputs(plan, snapshot)))
                .isPresent();
        String eegNotice = current || plan.eeg().isEmpty() ? null : whyNoEeg(snapshot, stored.isPresent());
        if (snapshot.study().blind() && !snapshot.blinded()) {
            audit.note(study, null, "Looked at unblinded outcomes before the lock");
        }
        return new StudyOutcome(
                planned,
                snapshot.blinded(),
                snapshot.whole(),
                snapshot.members().size(),
                snapshot.notices(),
                snapshot.blinded()
                        ? Answers.pooled(plan, snapshot.members(), snapshot.observations())
                        : Answers.of(plan, snapshot.members(), snapshot.observations()),
                current ? stored.orElseThrow().answers() : List.of(),
                eegNotice,
                seesEeg ? jobs.status(GroupEegJob.NAME, study.toString()).orElse(null) : null,
                Software.version());
    }

    private static String whyNoEeg(StudyData.Snapshot snapshot, boolean wasRun) {
        if (snapshot.blinded()) {
            return "The EEG would betray the arms, so it waits for the unblinding.";
        }
        if (!snapshot.whole()) {
            return "The group EEG covers every site, so it needs a role at each.";
        }
        return wasRun
                ? "The plan or the data have changed since the group EEG was run."
                : "The group EEG has not been run yet.";
    }

    /** The same, noted in the trail as leaving the server. */
    public StudyOutcome export(Viewer viewer, UUID study, @Nullable Integer version, String what) {
        StudyOutcome outcome = of(viewer, study, version);
        audit.note(study, null, "Exported " + what + (outcome.blinded() ? ", blinded" : ""));
        return outcome;
    }

    public void runEeg(Viewer viewer, UUID id) {
        StudyDesign study = designs.get(viewer, Permission.ANALYSE, id);
        if (!designs.seesAll(viewer, study)) {
            throw Refusals.conflict("The group EEG needs someone who is unblinded at every site.");
        }
        groupEeg.askedBy(viewer, id);
        jobs.enqueue(GroupEegJob.NAME, id.toString());
    }

    JobStatus eegJob(Viewer viewer, UUID study) {
        return jobs.status(
                        GroupEegJob.NAME,
                        designs.get(viewer, Permission.WATCH, study).id().toString())
                .orElse(new JobStatus(JobStatus.State.DONE, 1, null));
    }

    List<Available> available(Viewer viewer, UUID study) {
        Map<List<String>, Available> found = new LinkedHashMap<>();
        for (Observation each : data.of(viewer, study).observations()) {
            Available measure = found.computeIfAbsent(
                    List.of(each.source(), each.measure()),
                    key -> new Available(each.source(), each.measure(), each.unit(), new TreeMap<>()));
            Stream.concat(each.levels().entrySet().stream(), each.context().entrySet().stream())
                    .forEach(level -> measure.levels()
                            .computeIfAbsent(level.getKey(), any -> new TreeSet<>())
                            .add(level.getValue()));
        }
        return List.copyOf(found.values());
    }
}
