package org.upstate.server.schedule;

/** A way in which a visit departs from the design. */
public record Deviation(Kind kind, String detail) {
    /** What went differently. */
    public enum Kind {
        OUTSIDE_WINDOW,
        SHORT_WASHOUT,
        MISSED,
        WRONG_PROTOCOL,
        NOT_AS_BOOKED,
        ATTACHED_AFTERWARDS
    }
}
