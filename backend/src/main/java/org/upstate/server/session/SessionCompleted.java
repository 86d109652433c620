package org.upstate.server.session;

import java.util.UUID;

/** Published in the transaction that verifies a session's last file. */
public record SessionCompleted(UUID sessionId) {}
