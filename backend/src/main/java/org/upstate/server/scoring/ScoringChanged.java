package org.upstate.server.scoring;

import java.util.UUID;

/** The hypnogram that counts, or the marks, have changed. Published inside the transaction that changed them. */
public record ScoringChanged(UUID sessionId) {}
