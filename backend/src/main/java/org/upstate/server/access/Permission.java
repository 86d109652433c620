package org.upstate.server.access;

/** Something that a role may do. */
public enum Permission {
    /** See beds, live sessions, outcomes and recordings. */
    WATCH,
    /** Pause and resume stimulation. */
    PAUSE,
    /** Add beds and pair them. */
    MANAGE_BEDS,
    /** Give a bed its participant, protocol and arm. */
    ASSIGN,
    /** Run a night's analysis again. */
    ANALYSE
}
