package org.upstate.server.allocation;

import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * A participant's allocation, as one viewer may know it.
 *
 * @param arms such as {@code verum > sham}; null for a blinded viewer
 * @param factors each factor's level or order of levels
 * @param toReplace whether the next participant of the stratum takes this cell, or has taken it
 * @param unblinded whether someone has had to learn the arms in an emergency
 */
public record AllocationView(
        @Nullable String arms, Map<String, String> factors, boolean toReplace, boolean unblinded) {}
