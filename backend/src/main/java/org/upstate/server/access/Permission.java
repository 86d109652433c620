package org.upstate.server.access;

/** Something that a role may do. */
public enum Permission {
    /** See studies, participants by their codes, visits, beds, live sessions and outcomes. */
    WATCH,
    /** Pause and resume stimulation. */
    PAUSE,
    /** Add beds and pair them. */
    MANAGE_BEDS,
    /** Book, move and cancel visits. */
    ASSIGN,
    /** Run a night's analysis again. */
    ANALYSE,
    /** Start studies, and edit their design, protocols, sounds and consent forms. */
    DESIGN,
    /** Add, screen, consent, randomise and withdraw participants. */
    ENROL,
    /** Read, edit and erase participants' names and contact details. */
    IDENTITY,
    /** Record adverse events and sensation ratings. */
    REPORT,
    /** Learn one participant's arm in an emergency. */
    UNBLIND_ONE,
    /** See arms while the study is blinded. */
    SEE_ARMS,
    /** Lock a study, which unblinds it. */
    LOCK,
    /** Read and export the audit trail. */
    AUDIT,
    /** Hand out a visit's task link, open its morning, and import results. */
    RUN_TASKS,
    /** Upload, score and choose a night's hypnograms, and mark its artefacts. */
    SCORE
}
