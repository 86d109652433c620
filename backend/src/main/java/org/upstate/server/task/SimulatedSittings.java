package org.upstate.server.task;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import org.jspecify.annotations.Nullable;
import org.springframework.stereotype.Service;
import org.springframework.transaction.annotation.Transactional;
import org.upstate.core.design.Design;
import org.upstate.core.task.Step;
import org.upstate.core.task.Tasks;
import org.upstate.core.task.Trial;
import org.upstate.server.access.Permission;
import org.upstate.server.access.Viewer;
import org.upstate.server.participant.ParticipantView;
import org.upstate.server.participant.Participants;
import org.upstate.server.study.Designs;

/** Fills a participant's sittings with made-up responses, for the demo. They are planned, split and scored as real ones are. */
@Service
@Transactional
public class SimulatedSittings {
    /** What a simulated participant does in a step; any part may be null. */
    public record Response(
            @Nullable String response,
            @Nullable Double rtMs,
            @Nullable List<Double> place) {}

    /** Gives a step's response, or null to pass over a step that may be skipped. */
    public interface Responder {
        @Nullable
        Response respond(Design.Phase phase, Step step, @Nullable String condition);
    }

    private final Participants participants;
    private final Designs designs;
    private final Sittings sittings;
    private final Materials materials;
    private final Runs runs;

    SimulatedSittings(Participants participants, Designs designs, Sittings sittings, Materials materials, Runs runs) {
        this.participants = participants;
        this.designs = designs;
        this.sittings = sittings;
        this.materials = materials;
        this.runs = runs;
    }

    /** Plays every sitting of this visit that runs in the browser. None may have been begun. */
    public void play(Viewer viewer, UUID participant, String visit, Responder responder) {
        ParticipantView person = participants.getOpen(viewer, Permission.ENROL, participant);
        Design design = designs.unchecked(person.studyId()).design();
        for (Programme.Entry entry :
                Programme.of(design, design.visit(visit).orElseThrow()).entries()) {
            UUID run = sittings.plan(person, design, entry);
            Map<String, @Nullable String> conditions = new HashMap<>();
            materials
                    .find(participant, Tasks.source(design, entry.round()))
                    .ifPresent(material ->
                            material.items().forEach(item -> conditions.put(item.name(), item.condition())));
            List<Step> steps = runs.steps(run);
            List<Trial> trials = new ArrayList<>();
            for (int number = 0; number < steps.size(); number++) {
                Step step = steps.get(number);
                Response given = responder.respond(entry.sitting().phase(), step, conditions.get(step.item()));
                if (given != null) {
                    trials.add(step.answered(number, given.response(), given.rtMs(), given.place()));
                }
            }
            runs.noteBrowser(run, "Simulated");
            runs.store(run, trials);
            sittings.close(person, design, runs.find(run).orElseThrow());
        }
    }
}
