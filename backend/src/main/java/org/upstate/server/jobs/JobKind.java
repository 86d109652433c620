package org.upstate.server.jobs;

import java.io.IOException;
import java.util.function.DoubleConsumer;

/** One kind of background work. Make it a bean, and ask {@link Jobs} for it by its name. */
public interface JobKind {
    /** Stored with each job, so it never changes. */
    String name();

    /**
     * Does the work, outside any transaction. It may be cut off anywhere and run again, so it reads its inputs now and
     * stores its result in one transaction at the end. People are shown the message of a {@code BadInputException}; any
     * other failure goes to the log.
     *
     * @param subject what to work on, such as a session's id
     * @param progress takes the share that is done. It throws when the server is stopping, or when the same job has been
     *     asked for again; let that pass
     */
    void run(String subject, DoubleConsumer progress) throws IOException;
}
