package org.upstate.server.scoring;

import io.swagger.v3.oas.annotations.Operation;
import io.swagger.v3.oas.annotations.tags.Tag;
import java.io.IOException;
import java.util.List;
import java.util.UUID;
import org.jspecify.annotations.Nullable;
import org.springframework.http.HttpStatus;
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
import org.upstate.server.access.Permission;
import org.upstate.server.access.Viewer;
import org.upstate.server.scoring.StoredScorings.Scored;
import org.upstate.server.session.Sessions;
import org.upstate.server.web.Downloads;
import org.upstate.server.web.Forms;

@RestController
@Tag(name = "Scoring")
@RequestMapping("/api/v1")
class ScoringApi {
    private final Sessions sessions;
    private final Scorings scorings;
    private final HypnogramUploads uploads;
    private final OwnScorings own;
    private final Marks marks;
    private final Comparisons comparisons;

    ScoringApi(
            Sessions sessions,
            Scorings scorings,
            HypnogramUploads uploads,
            OwnScorings own,
            Marks marks,
            Comparisons comparisons) {
        this.sessions = sessions;
        this.scorings = scorings;
        this.uploads = uploads;
        this.own = own;
        this.marks = marks;
        this.comparisons = comparisons;
    }

    @GetMapping("/sessions/{id}/hypnograms")
    @Operation(summary = "People's hypnograms of the night, the oldest first")
    List<ScoringView> hypnograms(Viewer viewer, @PathVariable UUID id) {
        return scorings.list(viewer, id);
    }

    @PostMapping("/sessions/{id}/hypnograms")
    @ResponseStatus(HttpStatus.CREATED)
    @Operation(summary = "Upload a hypnogram, which is the whole body; 409 when it fits the recording only in part")
    ScoringView uploadHypnogram(
            Viewer viewer,
            @PathVariable UUID id,
            @RequestParam(required = false) @Nullable String name,
            @RequestParam(required = false) @Nullable String codes,
            @RequestParam(required = false) @Nullable Double epochS,
            @RequestParam(required = false) @Nullable Double startS,
            @RequestParam(defaultValue = "true") boolean counts,
            @RequestParam(defaultValue = "false") boolean despiteMisfit,
            ServerWebExchange exchange)
            throws IOException {
        sessions.recorded(viewer, Permission.SCORE, id);
        return uploads.add(
                viewer,
                id,
                new HypnogramUploads.Reading(name, codes, epochS, startS, counts, despiteMisfit),
                Forms.file(exchange, HypnogramUploads.MOST_MEGABYTES));
    }

    @GetMapping("/sessions/{id}/hypnogram")
    @Operation(summary = "The stages that count: a person's, or else the live stager's")
    Stages bestHypnogram(Viewer viewer, @PathVariable UUID id) {
        return scorings.best(viewer, id);
    }

    @GetMapping("/sessions/{id}/agreement")
    @Operation(
            summary =
                    "Compare two hypnograms, each named by its id or as live; by default the one that counts with live")
    Comparisons.Comparison agreement(
            Viewer viewer,
            @PathVariable UUID id,
            @RequestParam(required = false) @Nullable String first,
            @RequestParam(required = false) @Nullable String second) {
        return comparisons.of(viewer, id, first, second);
    }

    @GetMapping("/hypnograms/{id}")
    @Operation(summary = "A hypnogram with its stages")
    Scored hypnogram(Viewer viewer, @PathVariable UUID id) {
        return scorings.get(viewer, id);
    }

    @GetMapping("/hypnograms/{id}/table")
    @Operation(summary = "A hypnogram as a table, in seconds from the recording's first sample")
    ResponseEntity<byte[]> hypnogramTable(Viewer viewer, @PathVariable UUID id) {
        return Downloads.text(
                "stages.tsv",
                "text/tab-separated-values",
                scorings.get(viewer, id).stages().tsv());
    }

    @GetMapping("/hypnograms/{id}/file")
    @Operation(summary = "The file as it was uploaded; 403 for a blinded user")
    ResponseEntity<byte[]> hypnogramFile(Viewer viewer, @PathVariable UUID id) {
        return scorings.file(viewer, id);
    }

    @PostMapping("/hypnograms/{id}/choice")
    @Operation(summary = "Make this the hypnogram that counts, and analyse the night again")
    ScoringView chooseHypnogram(Viewer viewer, @PathVariable UUID id) {
        return scorings.choose(viewer, id);
    }

    @DeleteMapping("/hypnograms/{id}")
    @ResponseStatus(HttpStatus.NO_CONTENT)
    @Operation(summary = "Withdraw your own hypnogram, or anyone's if you may analyse; its file is kept")
    void withdrawHypnogram(Viewer viewer, @PathVariable UUID id) {
        scorings.withdraw(viewer, id);
    }

    @GetMapping("/sessions/{id}/scoring")
    @Operation(summary = "Your own scoring of the night")
    OwnScorings.OwnScoring ownScoring(Viewer viewer, @PathVariable UUID id) throws IOException {
        return own.get(viewer, id);
    }

    @PutMapping("/sessions/{id}/scoring/epochs")
    @ResponseStatus(HttpStatus.NO_CONTENT)
    @Operation(summary = "Score epochs in your own scoring")
    void scoreEpochs(Viewer viewer, @PathVariable UUID id, @RequestBody OwnScorings.ScoredEpochs epochs)
            throws IOException {
        own.score(viewer, id, epochs);
    }

    @PostMapping("/sessions/{id}/scoring/finish")
    @Operation(summary = "Finish your scoring, which then counts unless another person's does")
    OwnScorings.OwnScoring finishScoring(Viewer viewer, @PathVariable UUID id) throws IOException {
        return own.finish(viewer, id);
    }

    @GetMapping("/sessions/{id}/marks")
    @Operation(summary = "The artefacts and bad channels that people marked")
    List<Mark> marks(Viewer viewer, @PathVariable UUID id) {
        return marks.list(viewer, id);
    }

    @PostMapping("/sessions/{id}/marks")
    @ResponseStatus(HttpStatus.CREATED)
    @Operation(summary = "Mark an artefact, or with no times a bad channel, and analyse the night again")
    Mark addMark(Viewer viewer, @PathVariable UUID id, @RequestBody Marks.NewMark mark) throws IOException {
        return marks.add(viewer, id, mark);
    }

    @DeleteMapping("/marks/{id}")
    @ResponseStatus(HttpStatus.NO_CONTENT)
    @Operation(summary = "Remove a mark, and analyse the night again")
    void removeMark(Viewer viewer, @PathVariable UUID id) {
        marks.remove(viewer, id);
    }
}
