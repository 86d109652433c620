package org.upstate.server.testing;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;
import org.upstate.core.table.Table;

/** A zip's files, by their paths. */
public record Zip(Map<String, byte[]> files) {
    public static Zip of(byte[] bytes) throws IOException {
        Map<String, byte[]> files = new TreeMap<>();
        Path file = Files.write(Files.createTempFile("upstate", ".zip"), bytes);
        try (ZipFile zip = new ZipFile(file.toFile())) {
            for (ZipEntry entry : Collections.list(zip.entries())) {
                files.put(entry.getName(), zip.getInputStream(entry).readAllBytes());
            }
        } finally {
            Files.delete(file);
        }
        return new Zip(files);
    }

    public String text(String path) {
        assertThat(files).containsKey(path);
        return new String(files.get(path), UTF_8);
    }

    /** Every path and every file, for looking for what must not be there. */
    public String everything() {
        return files.keySet().stream().map(path -> path + "\n" + text(path)).collect(Collectors.joining("\n"));
    }

    public List<String> column(String path, String name) {
        return Table.decode(path, text(path).getBytes(UTF_8)).rows().stream()
                .map(row -> row.optional(name))
                .toList();
    }

    public Path unpack(Path folder) throws IOException {
        for (Map.Entry<String, byte[]> file : files.entrySet()) {
            Files.createDirectories(folder.resolve(file.getKey()).getParent());
            Files.write(folder.resolve(file.getKey()), file.getValue());
        }
        return folder;
    }
}
