package org.upstate.server.web;

import java.io.IOException;
import java.io.UncheckedIOException;
import org.springframework.core.io.support.PropertiesLoaderUtils;

/** This build. */
public final class Software {
    private Software() {}

    public static String version() {
        try {
            return PropertiesLoaderUtils.loadAllProperties("application.properties")
                    .getProperty("upstate.version", "unknown");
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
