package org.upstate.server.study;

import java.util.UUID;

/** A site, as people see it. */
public record SiteView(UUID id, String name, String timeZone) {}
