package org.upstate.core.trials;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;

/** Remarks about rows. One that many rows share is made once, at the first of them. */
final class Findings {
    private static final int MOST = 30;
    private static final int MOST_PLACES = 3;

    private final TrialFile file;
    private final Map<String, List<Long>> lines = new LinkedHashMap<>();

    Findings(TrialFile file) {
        this.file = file;
    }

    void add(long line, String remark) {
        lines.computeIfAbsent(remark, unused -> new ArrayList<>()).add(line);
    }

    List<String> sentences() {
        List<String> sentences = new ArrayList<>();
        lines.entrySet().stream().limit(MOST).forEach(each -> {
            List<Long> at = each.getValue();
            sentences.add(file.name() + ", "
                    + at.stream().limit(MOST_PLACES).map(file::place).collect(Collectors.joining(", "))
                    + (at.size() > MOST_PLACES ? " and " + (at.size() - MOST_PLACES) + " more" : "") + ": "
                    + each.getKey());
        });
        if (lines.size() > MOST) {
            sentences.add(file.name() + ": and " + (lines.size() - MOST) + " more like these");
        }
        return sentences;
    }
}
