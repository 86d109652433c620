package org.upstate.server.participant;

import java.time.Clock;
import java.time.Instant;
import java.time.LocalDate;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.UUID;
import org.jspecify.annotations.Nullable;
import org.springframework.context.ApplicationEventPublisher;
import org.springframework.jdbc.core.simple.JdbcClient;
import org.springframework.stereotype.Service;
import org.springframework.transaction.annotation.Transactional;
import org.upstate.core.BadInputException;
import org.upstate.core.design.Design;
import org.upstate.core.link.Link;
import org.upstate.server.access.Permission;
import org.upstate.server.access.Viewer;
import org.upstate.server.audit.Audit;
import org.upstate.server.study.Designs;
import org.upstate.server.web.Refusals;

/** A participant's way into a study and out of it: screening, consent, exclusion and withdrawal. */
@Service
@Transactional
public class Enrolment {
    /** Published inside the transaction in which a participant is excluded or withdraws. */
    public record Left(UUID participantId) {}

    /** The answer to each of the design's questions: yes, no or a number. Changing answers needs a reason. */
    public record Screening(
            @Nullable Long version,
            @Nullable Map<String, String> answers,
            @Nullable String reason) {}

    /** A version of the study's consent form. It never changes. */
    public record ConsentForm(int number, String title, String wording, Instant addedAt) {}

    /** The next version of the consent form. */
    public record NewForm(@Nullable String title, @Nullable String wording) {}

    /** That a participant signed a version of the form. */
    public record Consent(int formNumber, LocalDate signedOn, String recordedBy) {}

    /** A signature to record. */
    public record Signature(
            @Nullable Integer formNumber, @Nullable LocalDate signedOn) {}

    /** The end of someone's part, as {@code EXCLUDED} or {@code WITHDRAWN}. */
    public record Leaving(
            ParticipantView.@Nullable Status as, @Nullable String reason) {}

    private final JdbcClient sql;
    private final Participants participants;
    private final Designs designs;
    private final Audit audit;
    private final ApplicationEventPublisher events;
    private final Clock clock;

    Enrolment(
            JdbcClient sql,
            Participants participants,
            Designs designs,
            Audit audit,
            ApplicationEventPublisher events,
            Clock clock) {
        this.sql = sql;
        this.participants = participants;
        this.designs = designs;
        this.audit = audit;
        this.events = events;
        this.clock = clock;
    }

    public ParticipantView screen(Viewer viewer, UUID id, Screening screening) {
        ParticipantView participant = taking(viewer, id);
        Refusals.requireCurrent(
                Refusals.required(screening.version(), "version"), participant.version(), "participant");
        if (participant.randomisedAt() != null) {
            throw Refusals.conflict(participant.code() + " is randomised. If they turn out ineligible, exclude them.");
        }
        if (participant.screening() != null) {
            audit.because(screening.reason());
        }
        Map<String, String> typed = Refusals.required(screening.answers(), "map of answers");
        Map<String, String> answers = new LinkedHashMap<>();
        String failed = null;
        for (Design.Criterion criterion :
                designs.unchecked(participant.studyId()).design().eligibility()) {
            String answer = Refusals.name(typed.get(criterion.question()), "answer to \"" + criterion.question() + "\"")
                    .toLowerCase(Locale.ROOT);
            answers.put(criterion.question(), answer);
            if (!meets(criterion, answer) && failed == null) {
                failed = criterion.question();
            }
        }
        participants.update(
                id,
                "screening = ?::jsonb, eligible = ?, ineligible_because = ?",
                Link.encode(answers),
                failed == null,
                failed);
        return participants.unchecked(id);
    }

    /** The newest first. */
    public List<ConsentForm> forms(Viewer viewer, UUID study) {
        designs.get(viewer, Permission.WATCH, study);
        return sql.sql(
                        "select number, title, wording, added_at from consent_form where study_id = ? order by number desc")
                .param(study)
                .query(ConsentForm.class)
                .list();
    }

    public ConsentForm addForm(Viewer viewer, UUID study, NewForm form) {
        designs.getAlone(viewer, Permission.DESIGN, study);
        String title = Refusals.name(form.title(), "form's title");
        String wording = Refusals.text(form.wording(), "form's wording");
        List<ConsentForm> earlier = forms(viewer, study);
        if (earlier.isEmpty()
                || !earlier.get(0).title().equals(title)
                || !earlier.get(0).wording().equals(wording)) {
            sql.sql("insert into consent_form (study_id, number, title, wording) values (?, ?, ?, ?)")
                    .params(study, earlier.size() + 1, title, wording)
                    .update();
        }
        return forms(viewer, study).get(0);
    }

    public List<Consent> consents(Viewer viewer, UUID id) {
        participants.get(viewer, Permission.WATCH, id);
        return sql.sql(
                        "select form_number, signed_on, recorded_by from consent where participant_id = ? order by form_number desc")
                .param(id)
                .query(Consent.class)
                .list();
    }

    public ParticipantView consent(Viewer viewer, UUID id, Signature signature) {
        ParticipantView participant = taking(viewer, id);
        int number = Refusals.required(signature.formNumber(), "form's number");
        if (number < 1 || number > newestForm(participant.studyId())) {
            throw new BadInputException("This study has no consent form " + number + ".");
        }
        LocalDate signedOn = Refusals.pastDay(signature.signedOn(), "day of signing", participant.today(clock));
        int added = sql.sql(
                        "insert into consent (participant_id, form_number, signed_on, recorded_by) values (?, ?, ?, ?) on conflict do nothing")
                .params(id, number, signedOn, viewer.username())
                .update();
        if (added > 0) {
            participants.update(id, "consented_to = greatest(consented_to, ?)", number);
        }
        return participants.unchecked(id);
    }

    public ParticipantView leave(Viewer viewer, UUID id, Leaving leaving) {
        taking(viewer, id);
        ParticipantView.Status status = leaving.as();
        if (status != ParticipantView.Status.EXCLUDED && status != ParticipantView.Status.WITHDRAWN) {
            throw new BadInputException("A participant leaves as EXCLUDED or WITHDRAWN.");
        }
        participants.update(
                id,
                "left_as = ?, left_because = ?, left_at = now()",
                String.valueOf(status),
                audit.because(leaving.reason()));
        events.publishEvent(new Left(id));
        return participants.unchecked(id);
    }

    /** Marks someone as randomised, or says why they cannot be. */
    public ParticipantView admit(Viewer viewer, UUID id) {
        ParticipantView participant = taking(viewer, id);
        Boolean eligible = participant.eligible();
        if (eligible == null || !eligible) {
            throw Refusals.conflict(
                    participant.code() + (eligible == null ? " has not been screened." : " is not eligible."));
        }
        Integer signed = participant.consentedTo();
        if (signed == null || signed < newestForm(participant.studyId())) {
            throw Refusals.conflict(participant.code() + " has not signed the current consent form.");
        }
        participants.update(id, "randomised_at = now()");
        return participants.unchecked(id);
    }

    private ParticipantView taking(Viewer viewer, UUID id) {
        ParticipantView participant = participants.getOpen(viewer, Permission.ENROL, id);
        if (participant.hasLeft()) {
            throw Refusals.conflict(participant.code() + " has left the study.");
        }
        return participant;
    }

    private int newestForm(UUID study) {
        return sql.sql("select count(*) from consent_form where study_id = ?")
                .param(study)
                .query(Integer.class)
                .single();
    }

    private static boolean meets(Design.Criterion criterion, String answer) {
        boolean number = criterion.eligible() == Design.Answer.NUMBER;
        // A comma before three digits could as well mark thousands.
        if (!answer.matches(number ? "-?\\d+(\\.\\d+|,\\d{1,2})?" : "yes|no")) {
            throw new BadInputException(
                    "The answer to \"" + criterion.question() + "\" must be " + (number ? "a number." : "yes or no."));
        }
        if (!number) {
            return criterion.eligible().name().equalsIgnoreCase(answer);
        }
        double value = Double.parseDouble(answer.replace(',', '.'));
        Double least = criterion.least();
        Double most = criterion.most();
        return (least == null || value >= least) && (most == null || value <= most);
    }
}
