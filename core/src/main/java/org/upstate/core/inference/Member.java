package org.upstate.core.inference;

import org.jspecify.annotations.Nullable;

/**
 * A participant whom a result must account for.
 *
 * @param excluded why they count in no analysis, if they do not
 * @param withdrawn why they withdrew, if they did
 */
public record Member(
        String code,
        String site,
        @Nullable String excluded,
        @Nullable String withdrawn) {}
