package org.upstate.agent.cli;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.upstate.core.BadInputException;
import org.upstate.core.predictor.Predictor;
import org.upstate.core.recording.Event;
import org.upstate.core.recording.EventTable;
import org.upstate.core.recording.Hypnogram;
import org.upstate.core.recording.HypnogramFile;
import org.upstate.core.recording.Recording;
import org.upstate.core.table.Table;
import org.upstate.core.table.Text;
import tools.jackson.databind.JsonNode;

/** The files beside a recording that {@code decode} reads. */
final class Companions {
    private static final String EVENTS = "events.tsv";

    private Companions() {}

    static List<Event> events(Path recording) throws IOException {
        Path events = beside(recording, EVENTS);
        if (!Files.isRegularFile(events)) {
            throw new BadInputException(recording + ": its events are missing; write them to " + events
                    + ", with the columns onset and trial_type");
        }
        return EventTable.read(events);
    }

    /** Null when there are none, as after a night of the agent's that nobody staged. */
    static @Nullable Hypnogram stages(Path file, Recording recording) throws IOException {
        Path stages = beside(file, "stages.tsv");
        if (!Files.isRegularFile(stages) || isUnstaged(stages)) {
            return null;
        }
        return HypnogramFile.read(stages, null, null)
                .alignedTo(recording.startedAt(), recording.durationS())
                .hypnogram();
    }

    /** With no channels, unless the night is one of the agent's. */
    static Predictor.Input followed(Path recording, double leadS) {
        JsonNode summary = AnalyzeEvents.summaryBeside(beside(recording, EVENTS));
        return new Predictor.Input(
                texts(summary.path("signal_channels")), texts(summary.path("reference_channels")), leadS);
    }

    private static boolean isUnstaged(Path stages) throws IOException {
        return Table.hasHeader(Text.read(stages), "stage", "gate")
                && Table.read(stages, "stage").rows().stream().allMatch(row -> row.optional("stage") == null);
    }

    private static List<String> texts(JsonNode list) {
        return list.valueStream().map(JsonNode::asString).toList();
    }

    /** In a night's folder, as the agent writes it, the tables lack the recording's name. */
    private static Path beside(Path recording, String table) {
        String stem = String.valueOf(recording.getFileName()).replaceFirst("\\.[^.]*$", "");
        Path named = recording.resolveSibling(stem + "." + table);
        return stem.equals("recording") && !Files.exists(named) ? recording.resolveSibling(table) : named;
    }
}
