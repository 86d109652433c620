package org.upstate.agent.uplink;

import java.io.IOException;

/** The server said no, and trying again cannot help. */
final class RefusedException extends IOException {
    private static final long serialVersionUID = 1;

    RefusedException(String message) {
        super(message);
    }
}
