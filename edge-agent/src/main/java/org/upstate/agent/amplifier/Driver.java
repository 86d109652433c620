package org.upstate.agent.amplifier;

import java.io.IOException;

/** One amplifier's protocol. Reconnecting and the numbering of samples are not its business. */
interface Driver {
    /**
     * Connects, describes the stream, and feeds samples until something fails.
     *
     * @throws org.upstate.core.BadInputException if the address's settings do not fit the stream
     */
    void stream(Feed feed) throws IOException;

    /** What to check when no connection can be made. */
    String advice();
}
