package org.upstate.core.protocol;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Where the files that a protocol names are found. */
interface Home {
    /** The sound file that the section's {@code path} names. */
    Path sound(Section section);

    /** The files in the folder that the section's {@code path} names. */
    List<Path> folder(Section section);

    /** The events table that the section's {@code times} names. */
    Path times(Section section);

    /** The predictor that the section's {@code path} names, which should have this hash. */
    Path predictor(Section section, String sha256);

    /** A folder of this computer. */
    record OnDisk(Path base) implements Home {
        @Override
        public Path sound(Section section) {
            return resolve(section, "path");
        }

        @Override
        public List<Path> folder(Section section) {
            Path folder = resolve(section, "path");
            try (Stream<Path> files = Files.list(folder)) {
                return files.toList();
            } catch (IOException error) {
                throw section.mistake("path", "names " + folder + ", which is not a folder that can be read");
            }
        }

        @Override
        public Path times(Section section) {
            return resolve(section, "times");
        }

        @Override
        public Path predictor(Section section, String sha256) {
            return resolve(section, "path");
        }

        private Path resolve(Section section, String key) {
            return path(section, key, base, section.text(key).replace('\\', '/'));
        }
    }

    /** A library, and nothing else: the disk is never touched. */
    record InLibrary(Library library) implements Home {
        @Override
        public Path sound(Section section) {
            String path = inside(section);
            if (!library.holds(path)) {
                throw section.mistake("path", "names " + path + ", which is not among the study's sounds");
            }
            return path(section, "path", Path.of(""), path);
        }

        @Override
        public List<Path> folder(Section section) {
            return library.list(inside(section)).stream()
                    .map(file -> path(section, "path", Path.of(""), file))
                    .toList();
        }

        @Override
        public Path times(Section section) {
            throw section.mistake("trigger", "cannot be yoked on a server, since the times are a file at the bedside");
        }

        @Override
        public Path predictor(Section section, String sha256) {
            String path = inside(section);
            if (!library.holdsPredictor(path, sha256)) {
                throw section.mistake(
                        "path", "names " + path + ", but the study has no such predictor with this sha256");
            }
            return path(section, "path", Path.of(""), path);
        }

        private static String inside(Section section) {
            String path = section.text("path").replace('\\', '/');
            List<String> parts = Arrays.asList(path.split("/", -1));
            if (path.startsWith("/") || path.contains(":") || parts.contains("..")) {
                throw section.refused("path", path, "a path among the study's sounds, such as cues/cat.wav");
            }
            return parts.stream()
                    .filter(part -> !part.isEmpty() && !part.equals("."))
                    .collect(Collectors.joining("/"));
        }
    }

    private static Path path(Section section, String key, Path base, String path) {
        try {
            return base.resolve(path);
        } catch (InvalidPathException error) {
            throw section.refused(key, section.text(key), "a file's path");
        }
    }
}
