package org.upstate.agent.cli;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.upstate.core.BadInputException;
import org.upstate.core.table.Table;

/** One participant of {@code decode --study}. */
record StudyRow(
        String participant,
        Path wake,
        Path experimental,
        @Nullable Path adaptation,
        @Nullable Double behaviour) {
    private static final String BEHAVIOUR = "behaviour|behavior";

    /** Every file is looked for now, since cutting the trials takes minutes. */
    static List<StudyRow> read(Path file) throws IOException {
        List<StudyRow> rows = new ArrayList<>();
        Set<Path> seen = new HashSet<>();
        for (Table.Row row :
                Table.read(file, "participant", "wake", "experimental").rows()) {
            String participant = row.text("participant");
            if (rows.stream().anyMatch(earlier -> earlier.participant.equalsIgnoreCase(participant))) {
                throw row.mistake("the participant " + participant + " is listed twice");
            }
            rows.add(new StudyRow(
                    participant,
                    recording(file, row, "wake", seen),
                    recording(file, row, "experimental", seen),
                    row.optional("adaptation") == null ? null : recording(file, row, "adaptation", seen),
                    row.optional(BEHAVIOUR) == null ? null : row.number(BEHAVIOUR)));
            if ((rows.get(0).adaptation == null) != (rows.get(rows.size() - 1).adaptation == null)) {
                throw row.mistake(
                        "some participants have an adaptation night and some have none; give everyone's or nobody's");
            }
        }
        if (rows.isEmpty()) {
            throw new BadInputException(file + ": lists no participant");
        }
        return rows;
    }

    private static Path recording(Path table, Table.Row row, String column, Set<Path> seen) throws IOException {
        Path file;
        try {
            file = table.resolveSibling(row.text(column).replace('\\', '/'));
        } catch (InvalidPathException error) {
            throw row.mistake("the " + column + " recording is no path: " + error.getReason());
        }
        if (!Files.isRegularFile(file)) {
            throw row.mistake("the " + column + " recording " + file + " does not exist");
        }
        if (!seen.add(file.toRealPath())) {
            throw row.mistake("the recording " + file + " is listed twice");
        }
        return file;
    }
}
