package org.upstate.server.web;

import org.jspecify.annotations.Nullable;

/** The body of a request that needs nothing but its reason, which goes into the audit trail. */
public record Reason(@Nullable String reason) {}
