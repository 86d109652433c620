package org.upstate.server.task;

import io.swagger.v3.oas.annotations.Operation;
import io.swagger.v3.oas.annotations.tags.Tag;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import java.util.UUID;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.http.HttpStatus;
import org.springframework.http.MediaType;
import org.springframework.http.ResponseEntity;
import org.springframework.web.bind.annotation.DeleteMapping;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.PutMapping;
import org.springframework.web.bind.annotation.RequestBody;
import org.springframework.web.bind.annotation.RequestMapping;
import org.springframework.web.bind.annotation.RequestParam;
import org.springframework.web.bind.annotation.ResponseStatus;
import org.springframework.web.bind.annotation.RestController;
import org.springframework.web.server.ServerWebExchange;
import org.upstate.core.design.Design;
import org.upstate.core.task.Tasks;
import org.upstate.server.access.Permission;
import org.upstate.server.access.Viewer;
import org.upstate.server.study.Designs;
import org.upstate.server.web.Forms;
import org.upstate.server.web.Reason;

@RestController
@RequestMapping("/api/v1")
@Tag(name = "Tasks")
class TaskApi {
    private static final int MOST_MEGABYTES = 8;

    private final TaskLinks links;
    private final Results results;
    private final Pictures pictures;
    private final Designs designs;

    TaskApi(TaskLinks links, Results results, Pictures pictures, Designs designs) {
        this.links = links;
        this.results = results;
        this.pictures = pictures;
        this.designs = designs;
    }

    @GetMapping("/task-kinds")
    @Operation(summary = "Each kind of task, with its settings and their defaults")
    Map<Design.TaskKind, List<String>> taskKinds() {
        return Stream.of(Design.TaskKind.values())
                .collect(Collectors.toMap(kind -> kind, Tasks::defaults, (one, other) -> one, TreeMap::new));
    }

    @GetMapping("/studies/{id}/scores")
    @Operation(summary = "Scores as tidy rows, with every planned sitting and each night's inclusion")
    TaskResults studyScores(
            Viewer viewer, @PathVariable UUID id, @RequestParam(required = false) @Nullable String task) {
        return results.ofStudy(viewer, id, task);
    }

    @GetMapping("/participants/{id}/scores")
    @Operation(summary = "The same, of one participant")
    TaskResults participantScores(Viewer viewer, @PathVariable UUID id) {
        return results.ofParticipant(viewer, id);
    }

    @GetMapping("/participants/{id}/tasks")
    @Operation(summary = "Each visit's link, and whether its morning is open and its cue list ready")
    List<TaskLinks.VisitTasks> visitTasks(Viewer viewer, @PathVariable UUID id) {
        return links.of(viewer, id);
    }

    @PostMapping("/visits/{id}/task-link")
    @Operation(summary = "Make the participant's link for this visit, in place of any other; it is shown once")
    TaskLinks.MadeLink makeTaskLink(Viewer viewer, @PathVariable UUID id) {
        return links.make(viewer, id);
    }

    @DeleteMapping("/visits/{id}/task-link")
    @ResponseStatus(HttpStatus.NO_CONTENT)
    @Operation(summary = "Revoke the link")
    void revokeTaskLink(Viewer viewer, @PathVariable UUID id) {
        links.revoke(viewer, id);
    }

    @PutMapping("/visits/{id}/morning")
    @ResponseStatus(HttpStatus.NO_CONTENT)
    @Operation(summary = "Open or close the sittings after sleep by hand; with no value, the bed's report decides")
    void setMorning(Viewer viewer, @PathVariable UUID id, @RequestBody TaskLinks.Morning morning) {
        links.setMorning(viewer, id, morning.open());
    }

    @GetMapping("/sittings/{id}/trials")
    @Operation(summary = "A sitting's trials, with their timing")
    List<Results.StoredTrial> sittingTrials(Viewer viewer, @PathVariable UUID id) {
        return results.trials(viewer, id);
    }

    @PostMapping("/sittings/{id}/voiding")
    @ResponseStatus(HttpStatus.NO_CONTENT)
    @Operation(summary = "Set a sitting aside, so that it can be done again")
    void voidSitting(Viewer viewer, @PathVariable UUID id, @RequestBody Reason reason) {
        links.voidSitting(viewer, id, reason.reason());
    }

    @GetMapping("/studies/{id}/pictures")
    @Operation(summary = "A study's pictures")
    List<Pictures.Picture> pictures(Viewer viewer, @PathVariable UUID id) {
        return pictures.list(viewer, id);
    }

    @PostMapping("/studies/{id}/pictures")
    @Operation(summary = "Add the picture that is the request's body")
    Pictures.Picture addPicture(
            Viewer viewer,
            @PathVariable UUID id,
            @RequestParam(defaultValue = "") String folder,
            @RequestParam(defaultValue = "") String name,
            ServerWebExchange exchange) {
        designs.get(viewer, Permission.DESIGN, id);
        return pictures.add(viewer, id, folder, name, Forms.file(exchange, MOST_MEGABYTES));
    }

    @GetMapping("/pictures/{id}")
    @Operation(summary = "A picture's file")
    ResponseEntity<byte[]> picture(Viewer viewer, @PathVariable UUID id) {
        String ending =
                pictures.get(viewer, id).path().replaceFirst(".*\\.", "").toLowerCase(Locale.ROOT);
        return ResponseEntity.ok()
                .contentType(new MediaType("image", ending.replace("jpg", "jpeg")))
                .body(pictures.content(viewer, id));
    }

    @DeleteMapping("/pictures/{id}")
    @ResponseStatus(HttpStatus.NO_CONTENT)
    @Operation(summary = "Remove a picture; whoever has begun with it keeps it")
    void removePicture(Viewer viewer, @PathVariable UUID id) {
        pictures.remove(viewer, id);
    }
}
