package org.upstate.server.participant;

import java.time.Clock;
import java.time.LocalDate;
import java.util.UUID;
import org.jspecify.annotations.Nullable;
import org.springframework.context.ApplicationEventPublisher;
import org.springframework.jdbc.core.simple.JdbcClient;
import org.springframework.stereotype.Service;
import org.springframework.transaction.annotation.Transactional;
import org.upstate.core.BadInputException;
import org.upstate.server.access.Permission;
import org.upstate.server.access.Viewer;
import org.upstate.server.audit.Audit;
import org.upstate.server.web.Refusals;

/** Who the participants are. This is the only code that reads it, and the audit trail never holds its values. */
@Service
@Transactional
public class Identities {
    /** A name and contact details, any of which may be absent. */
    public record Identity(
            @Nullable String name,
            @Nullable String email,
            @Nullable String phone,
            @Nullable LocalDate bornOn) {
        static final Identity NONE = new Identity(null, null, null, null);

        Identity checked(LocalDate today) {
            String address = line(email, "email address");
            if (address != null && !address.matches("[^@\\s]+@[^@\\s]+")) {
                throw new BadInputException("The email address " + address + " is not of the form name@place.");
            }
            return new Identity(
                    line(name, "name"),
                    address,
                    line(phone, "phone number"),
                    bornOn == null ? null : Refusals.pastDay(bornOn, "date of birth", today));
        }

        private static @Nullable String line(@Nullable String typed, String field) {
            return typed == null || typed.isBlank() ? null : Refusals.name(typed, field);
        }
    }

    /** A new identity, for the participant's version that was read. */
    public record Change(@Nullable Long version, @Nullable Identity identity) {}

    /** Published inside the erasure's transaction, for whoever keeps something that may name the participant. */
    public record Erased(UUID participantId) {}

    private final ApplicationEventPublisher events;
    private final JdbcClient sql;
    private final Participants participants;
    private final Audit audit;
    private final Clock clock;

    Identities(JdbcClient sql, Participants participants, Audit audit, Clock clock, ApplicationEventPublisher events) {
        this.events = events;
        this.sql = sql;
        this.participants = participants;
        this.audit = audit;
        this.clock = clock;
    }

    public Identity of(Viewer viewer, UUID id) {
        participants.get(viewer, Permission.IDENTITY, id);
        return sql.sql("select name, email, phone, born_on from participant_identity where participant_id = ?")
                .param(id)
                .query(Identity.class)
                .optional()
                .orElse(Identity.NONE);
    }

    public Identity change(Viewer viewer, UUID id, Change change) {
        ParticipantView participant = participants.getOpen(viewer, Permission.IDENTITY, id);
        Refusals.requireCurrent(Refusals.required(change.version(), "version"), participant.version(), "participant");
        if (participant.identityErased()) {
            throw Refusals.conflict("The identity of " + participant.code() + " was erased, and is not stored again.");
        }
        store(id, Refusals.required(change.identity(), "identity").checked(participant.today(clock)));
        participants.update(id, "code = code");
        return of(viewer, id);
    }

    /** For good, and also in a locked study. The study's data stays under the code. */
    public void erase(Viewer viewer, UUID id, @Nullable String reason) {
        participants.get(viewer, Permission.IDENTITY, id);
        audit.because(reason);
        participants.update(id, "identity_erased_at = coalesce(identity_erased_at, now())");
        sql.sql("delete from participant_identity where participant_id = ?")
                .param(id)
                .update();
        events.publishEvent(new Erased(id));
    }

    void store(UUID id, Identity identity) {
        sql.sql("""
                        insert into participant_identity values (:id, :name, :email, :phone, :born) on conflict (participant_id)
                        do update set name = :name, email = :email, phone = :phone, born_on = :born""")
                .param("id", id)
                .param("name", identity.name())
                .param("email", identity.email())
                .param("phone", identity.phone())
                .param("born", identity.bornOn())
                .update();
    }
}
