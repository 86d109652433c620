package org.upstate.core.trials;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.upstate.core.BadInputException;
import org.upstate.core.table.Table;
import org.upstate.core.table.Text;

/** E-Prime's raw log, as the table that E-DataAid would export: a row for each frame that holds no other. */
final class EPrimeLog {
    static final String START = "*** Header Start ***";

    private record Frame(int line, int level, Map<String, String> fields, List<Frame> children) {}

    private final List<String> levelNames = new ArrayList<>();
    private final Map<String, Set<Integer>> levelsOf = new HashMap<>();
    private final Rows rows;

    private EPrimeLog(String name) {
        rows = new Rows(name);
    }

    static Table table(String name, String text) {
        EPrimeLog log = new EPrimeLog(name);
        log.add(
                log.session(
                        name, Text.lines(name, text).stream().map(String::strip).toList()),
                Map.of(),
                1);
        return log.rows.table();
    }

    /** A frame is written when it ends, so it follows those that it holds. An aborted run lacks the last ones. */
    private Frame session(String name, List<String> lines) {
        Frame session = new Frame(2, 1, new LinkedHashMap<>(), new ArrayList<>());
        List<Frame> waiting = session.children();
        Frame open = session;
        for (int i = 0; i < lines.size(); i++) {
            String[] field = lines.get(i).split(":", 2);
            if (field.length < 2) {
                continue;
            }
            String value = field[1].strip();
            if (field[0].equals("LevelName")) {
                levelNames.add(value);
            } else if (field[0].equals("Level")
                    && i + 1 < lines.size()
                    && lines.get(i + 1).contains("LogFrame Start")) {
                if (!value.matches("[1-9]\\d?")) {
                    throw new BadInputException(name + ", line " + (i + 1) + ": \"" + value + "\" is no level");
                }
                int level = Integer.parseInt(value);
                open = level == 1 ? session : new Frame(i + 1, level, new LinkedHashMap<>(), new ArrayList<>());
                if (level > 1) {
                    while (!waiting.isEmpty() && waiting.get(waiting.size() - 1).level() > level) {
                        open.children().add(0, waiting.remove(waiting.size() - 1));
                    }
                    waiting.add(open);
                }
            } else if (i > 0 && field[0].equals("VersionPersist") && !waiting.isEmpty()) {
                throw new BadInputException(
                        name + ", line " + (i + 1) + ": a second log begins; import each log by itself");
            } else {
                String column = field[0].equals("Experiment") ? "ExperimentName" : field[0];
                open.fields().put(column, value);
                levelsOf.computeIfAbsent(column, unused -> new HashSet<>()).add(open.level());
            }
        }
        return session;
    }

    private void add(Frame frame, Map<String, String> inherited, int number) {
        String level = frame.level() <= levelNames.size() ? levelNames.get(frame.level() - 1) : "Level" + frame.level();
        Map<String, String> cells = new LinkedHashMap<>(inherited);
        if (frame.level() > 1) {
            cells.put(level, String.valueOf(number));
        }
        frame.fields()
                .forEach((column, value) -> cells.put(
                        levelsOf.getOrDefault(column, Set.of()).size() > 1 ? column + "[" + level + "]" : column,
                        value));
        if (frame.children().isEmpty()) {
            rows.add(frame.line(), cells);
        }
        for (int i = 0; i < frame.children().size(); i++) {
            add(frame.children().get(i), cells, i + 1);
        }
    }
}
