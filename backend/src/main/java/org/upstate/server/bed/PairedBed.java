package org.upstate.server.bed;

import java.util.UUID;

/** The bed whose token came with a request. An agent's route gets it with {@code @AuthenticationPrincipal}. */
public record PairedBed(UUID id) {}
