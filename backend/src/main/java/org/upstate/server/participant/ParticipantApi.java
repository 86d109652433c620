package org.upstate.server.participant;

import io.swagger.v3.oas.annotations.Operation;
import io.swagger.v3.oas.annotations.tags.Tag;
import java.util.List;
import java.util.UUID;
import org.jspecify.annotations.Nullable;
import org.springframework.http.HttpStatus;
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
import org.upstate.core.table.Dates;
import org.upstate.server.access.Permission;
import org.upstate.server.access.Viewer;
import org.upstate.server.web.Forms;
import org.upstate.server.web.Page;
import org.upstate.server.web.Reason;

@RestController
@Tag(name = "Participants")
@RequestMapping("/api/v1")
class ParticipantApi {
    private static final String STUDY = "/studies/{id}";
    private static final String ONE = "/participants/{id}";
    private static final int LARGEST_FILE_MB = 10;

    private final Participants participants;
    private final Enrolment enrolment;
    private final Identities identities;
    private final SafetyReports reports;
    private final ParticipantImport imports;

    ParticipantApi(
            Participants participants,
            Enrolment enrolment,
            Identities identities,
            SafetyReports reports,
            ParticipantImport imports) {
        this.participants = participants;
        this.enrolment = enrolment;
        this.identities = identities;
        this.reports = reports;
        this.imports = imports;
    }

    @GetMapping(STUDY + "/participants")
    @Operation(summary = "The participants at your sites whose code holds the search text")
    Page<ParticipantView> participants(
            Viewer viewer,
            @PathVariable UUID id,
            @RequestParam(defaultValue = "") String search,
            @RequestParam(required = false) ParticipantView.@Nullable Status status,
            @RequestParam(defaultValue = "1") int page) {
        return participants.list(viewer, id, search, status, page);
    }

    @PostMapping(STUDY + "/participants")
    @ResponseStatus(HttpStatus.CREATED)
    @Operation(summary = "Add a participant; a repeated request key adds nobody")
    ParticipantView addParticipant(
            Viewer viewer, @PathVariable UUID id, @RequestBody Participants.Candidate candidate) {
        return participants.add(viewer, id, candidate);
    }

    @PostMapping(STUDY + "/participant-import")
    @Operation(
            summary = "Preview the CSV or Excel file that is the body; when confirmed and free of mistakes, import it")
    ParticipantImport.Preview importParticipants(
            Viewer viewer,
            @PathVariable UUID id,
            @RequestParam(defaultValue = "The file") String name,
            @RequestParam(required = false) @Nullable UUID siteId,
            @RequestParam(required = false) Dates.@Nullable Order dates,
            @RequestParam(defaultValue = "false") boolean confirmed,
            ServerWebExchange exchange) {
        return imports.run(
                viewer,
                id,
                new ParticipantImport.Upload(name, siteId, dates, confirmed),
                Forms.file(exchange, LARGEST_FILE_MB));
    }

    @GetMapping(STUDY + "/consent-forms")
    @Operation(summary = "Every version of the consent form, the newest first")
    List<Enrolment.ConsentForm> consentForms(Viewer viewer, @PathVariable UUID id) {
        return enrolment.forms(viewer, id);
    }

    @PostMapping(STUDY + "/consent-forms")
    @ResponseStatus(HttpStatus.CREATED)
    @Operation(summary = "Add the next version of the consent form")
    Enrolment.ConsentForm addConsentForm(Viewer viewer, @PathVariable UUID id, @RequestBody Enrolment.NewForm form) {
        return enrolment.addForm(viewer, id, form);
    }

    @GetMapping(ONE)
    @Operation(summary = "One participant, with neither identity nor arm")
    ParticipantView participant(Viewer viewer, @PathVariable UUID id) {
        return participants.get(viewer, Permission.WATCH, id);
    }

    @PutMapping(ONE)
    @Operation(summary = "Replace the attributes and protocol settings; 409 for a stale version")
    ParticipantView editParticipant(Viewer viewer, @PathVariable UUID id, @RequestBody Participants.Edit edit) {
        return participants.edit(viewer, id, edit);
    }

    @PutMapping(ONE + "/screening")
    @Operation(summary = "Record the answers to the design's questions, which decide eligibility")
    ParticipantView screen(Viewer viewer, @PathVariable UUID id, @RequestBody Enrolment.Screening screening) {
        return enrolment.screen(viewer, id, screening);
    }

    @GetMapping(ONE + "/consents")
    @Operation(summary = "The forms that the participant has signed")
    List<Enrolment.Consent> consents(Viewer viewer, @PathVariable UUID id) {
        return enrolment.consents(viewer, id);
    }

    @PostMapping(ONE + "/consents")
    @Operation(summary = "Record a signature")
    ParticipantView consent(Viewer viewer, @PathVariable UUID id, @RequestBody Enrolment.Signature signature) {
        return enrolment.consent(viewer, id, signature);
    }

    @PostMapping(ONE + "/leaving")
    @Operation(summary = "Exclude the participant, or record their withdrawal")
    ParticipantView leave(Viewer viewer, @PathVariable UUID id, @RequestBody Enrolment.Leaving leaving) {
        return enrolment.leave(viewer, id, leaving);
    }

    @GetMapping(ONE + "/identity")
    @Operation(summary = "Name and contact details")
    Identities.Identity identity(Viewer viewer, @PathVariable UUID id) {
        return identities.of(viewer, id);
    }

    @PutMapping(ONE + "/identity")
    @Operation(summary = "Replace name and contact details; 409 for a stale version")
    Identities.Identity changeIdentity(Viewer viewer, @PathVariable UUID id, @RequestBody Identities.Change change) {
        return identities.change(viewer, id, change);
    }

    @PostMapping(ONE + "/identity/erasure")
    @ResponseStatus(HttpStatus.NO_CONTENT)
    @Operation(summary = "Erase name and contact details for good")
    void eraseIdentity(Viewer viewer, @PathVariable UUID id, @RequestBody Reason why) {
        identities.erase(viewer, id, why.reason());
    }

    @GetMapping(ONE + "/adverse-events")
    @Operation(summary = "Adverse events, the newest first")
    List<SafetyReports.AdverseEvent> adverseEvents(Viewer viewer, @PathVariable UUID id) {
        return reports.adverseEvents(viewer, id);
    }

    @PostMapping(ONE + "/adverse-events")
    @Operation(summary = "Record an adverse event")
    List<SafetyReports.AdverseEvent> reportAdverseEvent(
            Viewer viewer, @PathVariable UUID id, @RequestBody SafetyReports.AdverseEvent event) {
        return reports.report(viewer, id, event);
    }

    @GetMapping(ONE + "/sensations")
    @Operation(summary = "Sensation ratings, the newest first")
    List<SafetyReports.Rating> sensations(Viewer viewer, @PathVariable UUID id) {
        return reports.ratings(viewer, id);
    }

    @PostMapping(ONE + "/sensations")
    @Operation(summary = "Record a rating; 7 or more bars electrical stimulation for good")
    ParticipantView rateSensations(Viewer viewer, @PathVariable UUID id, @RequestBody SafetyReports.Rating rating) {
        return reports.rate(viewer, id, rating);
    }
}
