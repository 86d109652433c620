package org.upstate.server.faults;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.upstate.core.link.Link;
import org.upstate.core.recording.Event;
import tools.jackson.databind.JsonNode;

/** A journal, read without the agent's reader. */
record Written(String session, List<Event> events, List<Event> intents) {
    static Written in(Path night) throws IOException {
        String text = Files.readString(night.resolve("journal.log"));
        List<JsonNode> lines = text.substring(0, text.lastIndexOf('\n'))
                .lines()
                .map(line -> Link.decode(line.substring(line.indexOf('\t') + 1), JsonNode.class))
                .toList();
        return new Written(lines.get(0).at("/session/id").asString(), all(lines, "event"), all(lines, "intent"));
    }

    List<Event> ofType(String type) {
        return events.stream().filter(event -> event.type().equals(type)).toList();
    }

    /** Which run of the agent this time falls in. */
    long runAt(double timeS) {
        return ofType(Event.COMMAND).stream()
                .filter(event -> "continue".equals(event.item()) && event.onsetS() <= timeS)
                .count();
    }

    private static List<Event> all(List<JsonNode> lines, String field) {
        return lines.stream()
                .filter(line -> line.has(field))
                .map(line -> Link.decode(line.get(field).toString(), Event.class))
                .toList();
    }
}
