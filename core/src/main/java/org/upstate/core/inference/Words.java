package org.upstate.core.inference;

import java.util.List;
import java.util.Locale;
import org.upstate.core.report.DataTable;
import org.upstate.core.report.Figure;
import org.upstate.core.report.Numbers;
import org.upstate.core.report.Section;
import org.upstate.core.stats.Estimate;

/** Numbers as a paper writes them, and the parts that every answer's figures and tables share. */
public final class Words {
    private Words() {}

    /** Such as {@code p = 0.012} or {@code p < 0.001}. */
    public static String p(double p) {
        return p < 0.001 ? "p < 0.001" : "p = " + String.format(Locale.ROOT, "%.3f", p);
    }

    static String cellP(double p) {
        return p(p).replaceFirst("p (= )?", "");
    }

    static String estimate(Estimate estimate) {
        return estimate.name() + " = " + Numbers.brief(estimate.value()) + " (95 % CI " + interval(estimate) + ")";
    }

    static String interval(Estimate estimate) {
        return Numbers.brief(estimate.low()) + " to " + Numbers.brief(estimate.high());
    }

    static String capital(String text) {
        return text.isEmpty() ? text : text.substring(0, 1).toUpperCase(Locale.ROOT) + text.substring(1);
    }

    static DataTable table(String id, String title, List<String> columns, List<List<String>> rows) {
        return new DataTable(id, Section.EFFECTS, title, columns, rows, true);
    }

    static Figure figure(
            String id,
            String title,
            String caption,
            Figure.Kind kind,
            Figure.Axis x,
            Figure.Axis value,
            List<Figure.Series> series) {
        return new Figure(
                id, Section.EFFECTS, title, caption, kind, x, Figure.Axis.NONE, value, series, List.of(), true);
    }
}
