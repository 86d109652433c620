package org.upstate.server.study;

import java.util.UUID;

/** A study, as people see it. */
public record StudyView(UUID id, String name) {}
