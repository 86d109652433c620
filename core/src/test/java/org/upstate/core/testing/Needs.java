package org.upstate.core.testing;

import static org.junit.jupiter.api.Assertions.fail;
import static org.junit.jupiter.api.Assumptions.abort;

import java.io.File;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Optional;

/** What a test needs from the machine. Without it the test is skipped with the reason, or fails when CI=true. */
public final class Needs {
    private Needs() {}

    /** The project's root folder. */
    public static Path root() {
        return Path.of(System.getProperty("upstate.root", ".."))
                .toAbsolutePath()
                .normalize();
    }

    /** A sample of what a release stored. None is ever changed; a new format adds its own. */
    public static Path released(String name) {
        return root().resolve("core/src/test/resources/released").resolve(name);
    }

    /** A file of the public data, which lies beside the project unless UPSTATE_DATA names its folder. */
    public static Path publicData(String relative) {
        String folder = System.getenv("UPSTATE_DATA");
        Path file = (folder == null ? root().resolveSibling("shared/data") : Path.of(folder)).resolve(relative);
        that(Files.exists(file), "the public data file " + file);
        return file;
    }

    /** The first of these programs that is on the PATH. */
    public static Path program(String... names) {
        Optional<Path> found = Arrays.stream(names)
                .flatMap(name -> Arrays.stream(System.getenv("PATH").split(File.pathSeparator))
                        .map(folder -> Path.of(folder, name)))
                .filter(Files::isExecutable)
                .findFirst();
        that(found.isPresent(), String.join(" or ", names) + " on the PATH");
        return found.orElseThrow();
    }

    public static void that(boolean present, String what) {
        if (present) {
            return;
        }
        if ("true".equals(System.getenv("CI"))) {
            fail("Needs " + what);
        }
        System.err.println("Skipped: needs " + what);
        abort("Needs " + what);
    }
}
