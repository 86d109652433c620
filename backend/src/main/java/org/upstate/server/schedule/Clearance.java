package org.upstate.server.schedule;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.springframework.stereotype.Component;
import org.upstate.core.BadInputException;
import org.upstate.core.design.Design;
import org.upstate.core.protocol.Protocol;
import org.upstate.server.allocation.Allocations;
import org.upstate.server.allocation.NightPlan;
import org.upstate.server.participant.ParticipantView;
import org.upstate.server.protocol.StudyProtocols;

/** Decides whether a participant may have a visit, and what it runs. Booking and the bedside ask the same. */
@Component
class Clearance {
    /** It holds the arm, so it goes to the bed's agent and to nobody else. */
    record Run(String yaml, List<String> settings, boolean sham, Protocol protocol) {
        @Override
        public String toString() {
            return protocol.name();
        }
    }

    /** Why the visit cannot take place, if so; and what it runs, where that is known. */
    record Verdict(@Nullable String obstacle, @Nullable Run run) {}

    private final Allocations allocations;
    private final StudyProtocols protocols;

    Clearance(Allocations allocations, StudyProtocols protocols) {
        this.allocations = allocations;
        this.protocols = protocols;
    }

    Verdict of(ParticipantView person, Design design, String visitName) {
        Design.Visit visit = design.visit(visitName).orElse(null);
        if (visit == null) {
            return new Verdict("The design has no visit named " + visitName + ".", null);
        }
        if (person.hasLeft()) {
            return new Verdict(person.code() + " has left the study.", null);
        }
        if (visit.bed() && person.consentedTo() == null) {
            return new Verdict(person.code() + " has not consented yet.", null);
        }
        if (visit.bed() && Boolean.FALSE.equals(person.eligible())) {
            return new Verdict(person.code() + " is not eligible.", null);
        }
        if (visit.period() > 0 && person.randomisedAt() == null) {
            return new Verdict(person.code() + " is not randomised yet.", null);
        }
        NightPlan plan = visit.bed() ? allocations.plan(person.id(), visit).orElse(null) : null;
        if (plan == null) {
            return new Verdict(null, null);
        }
        return protocols
                .newest(person.studyId(), plan.protocol())
                .map(published -> of(person, published.name(), published.yaml(), plan.settings(), plan.sham()))
                .orElseGet(() -> new Verdict("The protocol " + plan.protocol() + " is not published yet.", null));
    }

    /** A bar on current holds in both arms, or it would tell them apart. */
    Verdict of(ParticipantView person, String name, String yaml, List<String> settings, boolean sham) {
        if (person.hasLeft()) {
            return new Verdict(person.code() + " has left the study.", null);
        }
        try {
            Protocol protocol = protocols.parse(person.studyId(), name, yaml, settings);
            String bar = person.currentBarred() && protocol.current() != null
                    ? person.code() + " rated a sensation 7 or more, and may have no more current."
                    : null;
            return new Verdict(bar, new Run(yaml, settings, sham, protocol));
        } catch (BadInputException mistake) {
            return new Verdict("The settings of " + person.code() + " do not fit: " + mistake.getMessage(), null);
        }
    }
}
