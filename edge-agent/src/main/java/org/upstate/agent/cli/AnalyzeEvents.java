package org.upstate.agent.cli;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.upstate.core.BadInputException;
import org.upstate.core.analysis.AnalysisOptions.Artefact;
import org.upstate.core.protocol.Gate;
import org.upstate.core.protocol.Protocol;
import org.upstate.core.recording.Event;
import org.upstate.core.recording.EventTable;
import org.upstate.core.recording.Recording;
import org.upstate.core.recording.Stage;
import org.upstate.core.table.Table;
import org.upstate.core.table.Text;
import tools.jackson.core.JacksonException;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.json.JsonMapper;
import tools.jackson.databind.node.MissingNode;

/** The events of {@code upstate analyze}: a table's, or else the recording's own markers. */
final class AnalyzeEvents {
    private static final int MOST_NAMED = 12;
    private static final String ARTEFACT = "(?i)(arte|arti)fact.*|bad([ _].*)?";

    final List<Event> events = new ArrayList<>();
    final List<Artefact> artefacts = new ArrayList<>();
    final List<String> notices = new ArrayList<>();

    /** @param cues the types or marker texts that are cues; each becomes a condition unless its rows name one */
    AnalyzeEvents(@Nullable Path table, Recording recording, List<String> cues) throws IOException {
        List<Event> read = table != null ? EventTable.read(table) : List.of();
        if (table == null && !cues.isEmpty()) {
            read = recording.annotations().stream()
                    .map(note -> Event.span(note.text(), note.onsetS(), note.durationS(), note.onsetS()))
                    .toList();
        }
        List<String> types = read.stream().map(Event::type).distinct().sorted().toList();
        String known = types.isEmpty()
                ? "none"
                : String.join(", ", types.stream().limit(MOST_NAMED).toList())
                        + (types.size() > MOST_NAMED ? " and more" : "");
        for (String cue : cues) {
            if (types.stream().noneMatch(type -> matches(cue, type))) {
                throw new BadInputException("--cues " + cue + ": "
                        + (table == null ? "the recording has no such marker" : table + " has no such trial_type")
                        + "; it has " + known);
            }
        }
        for (Event event : read) {
            String cue = cues.stream()
                    .filter(name -> matches(name, event.type()))
                    .findFirst()
                    .orElse(null);
            if (cue != null) {
                events.add(new Event(
                        Event.CUE,
                        event.onsetS(),
                        event.durationS(),
                        event.decidedS(),
                        event.plannedS(),
                        Objects.requireNonNullElse(event.condition(), cue),
                        event.item(),
                        event.reason(),
                        event.values()));
            } else if (event.type().matches(ARTEFACT)) {
                artefacts.add(new Artefact(event.onsetS(), event.durationS(), null));
            } else {
                events.add(event);
            }
        }
        if (table != null && events.stream().noneMatch(Event::isStimulus)) {
            notices.add(table.getFileName() + " has no cue or burst, so no stimulation was analysed. Its types are "
                    + known + "; --cues says which are cues.");
        }
    }

    /** Our own tables keep the live stages in a file beside the events. */
    void addLiveStages(Path table) throws IOException {
        Path beside = table.resolveSibling("stages.tsv");
        if (isOurs(table) && Files.isRegularFile(beside)) {
            for (Table.Row row : Table.read(beside, "onset", "stage").rows()) {
                events.add(Event.at(Event.STAGE, row.number("onset"), row.optional("stage"), null));
            }
        }
    }

    /** The summary of the run that wrote these events; a missing node when there is none. */
    static JsonNode summaryBeside(Path table) {
        Path beside = table.resolveSibling("summary.json");
        try {
            return isOurs(table) && Files.isRegularFile(beside)
                    ? JsonMapper.shared().readTree(beside)
                    : MissingNode.getInstance();
        } catch (JacksonException error) {
            throw new BadInputException(
                    beside + ": is damaged; remove it, and name the loop's channels with --signal", error);
        }
    }

    /** The stages in which the protocol beside these events allowed stimuli; empty when there is none to read. */
    static List<Stage> gatedStages(Path table) throws IOException {
        if (!isOurs(table)) {
            return List.of();
        }
        Path file = table.resolveSibling("protocol.yaml");
        // Without its conditions, which may name sound files that stayed at the bedside.
        Gate gate = Protocol.parse(
                        file.toString(),
                        Text.read(file),
                        Path.of(""),
                        List.of("conditions=", "schedule=", "sounds=", "volume="))
                .gate();
        Gate.Widening widening = gate.widening();
        return gate.stager() == Gate.Stager.NONE
                ? List.of()
                : Stream.concat(gate.stages().stream(), widening == null ? Stream.empty() : widening.stages().stream())
                        .distinct()
                        .sorted()
                        .toList();
    }

    private static boolean isOurs(Path table) {
        return table.endsWith("events.tsv") && Files.isRegularFile(table.resolveSibling("protocol.yaml"));
    }

    /** "S 1" finds BrainVision's "Stimulus/S  1". */
    private static boolean matches(String name, String type) {
        String wanted = name.replaceAll("\\s", "");
        String plain = type.replaceAll("\\s", "");
        return plain.equalsIgnoreCase(wanted)
                || plain.substring(plain.indexOf('/') + 1).equalsIgnoreCase(wanted);
    }
}
