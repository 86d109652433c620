package org.upstate.server.task;

import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.UUID;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.springframework.stereotype.Controller;
import org.springframework.ui.Model;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.RequestParam;
import org.upstate.core.design.Design;
import org.upstate.core.task.Tasks;
import org.upstate.server.access.Permission;
import org.upstate.server.access.Viewer;
import org.upstate.server.participant.ParticipantView;
import org.upstate.server.participant.Participants;
import org.upstate.server.study.Designs;
import org.upstate.server.study.StudyDesign;
import org.upstate.server.web.Refusals;

/** The participant's page, and staff's pages of progress, results, pictures and imports. */
@Controller
class TaskPages {
    private final Designs designs;
    private final Participants participants;
    private final TaskLinks links;
    private final Results results;
    private final Pictures pictures;
    private final PastImports imports;

    TaskPages(
            Designs designs,
            Participants participants,
            TaskLinks links,
            Results results,
            Pictures pictures,
            PastImports imports) {
        this.designs = designs;
        this.participants = participants;
        this.links = links;
        this.results = results;
        this.pictures = pictures;
        this.imports = imports;
    }

    @GetMapping("/task")
    String runner() {
        return "runner";
    }

    @GetMapping("/studies/{id}/tasks")
    String tasks(Viewer viewer, @PathVariable UUID id, Model model) {
        study(viewer, id, model);
        TaskResults progress = results.progress(viewer, id);
        model.addAttribute(
                "people",
                progress.sittings().stream()
                        .collect(Collectors.groupingBy(
                                TaskResults.SittingRow::participantId, LinkedHashMap::new, Collectors.toList()))
                        .values());
        model.addAttribute(
                "nights",
                progress.nights().stream().collect(Collectors.groupingBy(TaskResults.NightVerdict::participantId)));
        return "tasks";
    }

    @GetMapping("/studies/{id}/scores")
    String scores(
            Viewer viewer, @PathVariable UUID id, @RequestParam(required = false) @Nullable String task, Model model) {
        Design design = study(viewer, id, model).design();
        if (task == null) {
            return "redirect:/studies/" + id + "/tasks";
        }
        model.addAttribute("task", design.task(task).orElseThrow(() -> Refusals.notFound("task")));
        return "scores";
    }

    @GetMapping("/participants/{id}/tasks")
    String participant(Viewer viewer, @PathVariable UUID id, Model model) {
        ParticipantView person = participants.get(viewer, Permission.WATCH, id);
        StudyDesign study = designs.unchecked(person.studyId());
        boolean open = study.lockedAt() == null;
        TaskResults own = results.ofParticipant(viewer, id);
        model.addAttribute("study", study);
        model.addAttribute("person", person);
        model.addAttribute("visits", links.of(viewer, id));
        model.addAttribute(
                "sittings",
                own.sittings().stream()
                        .sorted(Comparator.comparing(row -> row.phase().followsSleep()))
                        .collect(Collectors.groupingBy(TaskResults.SittingRow::visit)));
        model.addAttribute(
                "nights",
                own.nights().stream().collect(Collectors.toMap(TaskResults.NightVerdict::visit, night -> night)));
        model.addAttribute("mayRun", open && viewer.may(Permission.RUN_TASKS, person.siteId(), study.id()));
        model.addAttribute("mayVoid", open && viewer.may(Permission.ENROL, person.siteId(), study.id()));
        return "participant-tasks";
    }

    @GetMapping("/studies/{id}/pictures")
    String pictures(Viewer viewer, @PathVariable UUID id, Model model) {
        study(viewer, id, model);
        model.addAttribute(
                "folders",
                pictures.list(viewer, id).stream()
                        .collect(Collectors.groupingBy(
                                picture -> picture.path()
                                        .substring(0, picture.path().lastIndexOf('/')),
                                TreeMap::new,
                                Collectors.toList())));
        return "pictures";
    }

    @GetMapping("/studies/{id}/result-imports")
    String imports(Viewer viewer, @PathVariable UUID id, Model model) {
        StudyDesign study = study(viewer, id, model);
        Map<String, String> needs = new LinkedHashMap<>();
        for (Design.Task task : study.design().tasks()) {
            List<String> columns = Tasks.importNeeds(task);
            if (columns != null) {
                needs.put(task.name(), String.join(" ", columns));
            }
        }
        model.addAttribute("needs", needs);
        model.addAttribute("imports", imports.list(viewer, id));
        model.addAttribute("seesOriginals", designs.seesAll(viewer, study));
        return "result-imports";
    }

    private StudyDesign study(Viewer viewer, UUID id, Model model) {
        StudyDesign study = designs.get(viewer, Permission.WATCH, id);
        model.addAttribute("study", study);
        model.addAttribute("mayChange", study.lockedAt() == null && Designs.may(viewer, Permission.DESIGN, study));
        model.addAttribute("mayRun", study.lockedAt() == null && Designs.may(viewer, Permission.RUN_TASKS, study));
        return study;
    }
}
