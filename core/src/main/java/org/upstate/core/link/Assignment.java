package org.upstate.core.link;

import java.util.UUID;

/**
 * A bed's booking for tonight.
 *
 * @param participant the pseudonymous code
 * @param protocol the protocol's YAML
 * @param sham never shown or logged at the bedside
 */
public record Assignment(UUID booking, String participant, String protocol, boolean sham, long seed) {}
