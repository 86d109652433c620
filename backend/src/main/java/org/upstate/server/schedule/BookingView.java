package org.upstate.server.schedule;

import java.time.Instant;
import java.util.UUID;

/** A booking, as people see it: without its arm. For a visit, the protocol is the visit's name. */
public record BookingView(
        UUID id,
        UUID bedId,
        UUID studyId,
        String study,
        String participant,
        String protocol,
        Instant endsAt,
        boolean byHand) {}
