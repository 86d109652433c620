package org.upstate.server.decoding;

import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import org.upstate.core.report.DataTable;
import org.upstate.core.report.Figure;
import org.upstate.core.report.Measure;
import org.upstate.core.report.Report;

/** One tab of a run's page. It takes the figures, tables and measures whose names fit, and no earlier tab has. */
enum Part {
    RESULT("Result", "auc|sleep-map|clusters|peak_.*|(map_)?(experimental|adaptation|difference)_p|window(_p)?"),
    WAKE("Wake", "wake|wake-map|pattern|wake_auc|interest_.*"),
    PARTICIPANTS("Participants", "windows|recordings|inclusion|included|kept_trials"),
    GATE("Live gate", "gate.*"),
    FOLLOW_UPS("Follow-ups", ".*"),
    METHODS("Methods", "");

    private final String title;
    private final String names;

    Part(String title, String names) {
        this.title = title;
        this.names = names;
    }

    static Part named(String key) {
        return Arrays.stream(values())
                .filter(part -> part.key().equals(key))
                .findFirst()
                .orElse(RESULT);
    }

    public String title() {
        return title;
    }

    public String key() {
        return name().toLowerCase(Locale.ROOT).replace('_', '-');
    }

    List<Figure> figures(Report report) {
        return report.figures().stream().filter(figure -> takes(figure.id())).toList();
    }

    List<Measure> measures(Report report) {
        return report.measures().stream()
                .filter(measure -> takes(measure.name()))
                .toList();
    }

    /** The curve's own table is a download, and the page's list of participants says more than the inclusion table. */
    List<DataTable> tables(Report report) {
        return report.tables().stream()
                .filter(table -> takes(table.id())
                        && !table.id().matches("auc|inclusion")
                        && !table.rows().isEmpty())
                .toList();
    }

    private boolean takes(String name) {
        return Arrays.stream(values())
                .filter(part -> name.matches(part.names))
                .limit(1)
                .anyMatch(this::equals);
    }
}
