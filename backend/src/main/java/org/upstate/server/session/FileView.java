package org.upstate.server.session;

import org.jspecify.annotations.Nullable;

/** A file of a session. Size and checksum are null until its upload is verified. */
public record FileView(
        String name, @Nullable Long bytes, @Nullable String sha256) {}
