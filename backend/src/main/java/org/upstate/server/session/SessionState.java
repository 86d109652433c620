package org.upstate.server.session;

/** How far a session has come. */
public enum SessionState {
    /** The agent has not reported the end. Its link may be up or down. */
    RUNNING,
    /** Every event is stored, and files are still to come. */
    UPLOADING,
    /** Every file is stored and verified. */
    COMPLETE
}
