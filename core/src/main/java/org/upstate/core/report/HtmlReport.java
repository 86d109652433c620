package org.upstate.core.report;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.upstate.core.report.Canvas.escape;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.Arrays;
import java.util.Base64;
import java.util.List;
import java.util.Locale;
import java.util.Objects;

/** A report as one HTML file that needs no other, no network and no script. */
public final class HtmlReport {
    private static final List<String> HEADLINES =
            List.of("tst", "se", "n3", "spindle_density", "slow_wave_density", "stimuli", "peak_auc", "peak_time");
    private static final int MOST_ROWS = 200;

    private final Report report;
    private final StringBuilder out = new StringBuilder();

    private HtmlReport(Report report) {
        this.report = report;
    }

    public static String of(Report report, String title, String subtitle) {
        HtmlReport html = new HtmlReport(report);
        html.page(title, subtitle);
        return html.out.toString();
    }

    private void page(String title, String subtitle) {
        List<Section> sections = Arrays.stream(Section.values())
                .filter(section -> report.measures().stream().anyMatch(measure -> measure.section() == section))
                .toList();
        out.append("<!doctype html>\n<html lang=\"en\"><head><meta charset=\"utf-8\">"
                + "<meta name=\"viewport\" content=\"width=device-width, initial-scale=1\"><title>" + escape(title)
                + " · Upstate</title><style>" + stylesheet() + "</style></head>\n<body><nav><b>Upstate</b>");
        sections.forEach(section -> out.append("<a href=\"#" + anchor(section) + "\">" + section.title() + "</a>"));
        out.append("<a href=\"#methods\">Methods</a></nav>\n<main><h1>" + escape(title) + "</h1><p class=\"muted\">"
                + escape(subtitle) + "</p>");
        if (!report.notices().isEmpty()) {
            out.append("<ul class=\"notices\">");
            report.notices().forEach(notice -> out.append("<li>" + escape(notice.text()) + "</li>"));
            out.append("</ul>");
        }
        out.append("<dl class=\"tiles\">");
        for (Measure measure : report.measures()) {
            if (measure.condition() == null && measure.value() != null && HEADLINES.contains(measure.name())) {
                out.append("<div><dt>" + escape(measure.label()) + "</dt><dd>" + escape(measure.text()) + " <small>"
                        + escape(measure.unit()) + "</small></dd></div>");
            }
        }
        out.append("</dl>\n");
        sections.forEach(this::section);
        out.append("<h2 id=\"methods\">Methods</h2><dl class=\"card methods\">");
        report.parameters()
                .forEach((name, text) -> out.append("<dt>" + escape(name) + "</dt><dd>" + escape(text) + "</dd>"));
        out.append(
                "</dl><p class=\"muted end\">Upstate is research software, not a medical device.</p></main></body></html>\n");
    }

    private static String anchor(Section section) {
        return section.name().toLowerCase(Locale.ROOT);
    }

    private void section(Section section) {
        out.append("<h2 id=\"" + anchor(section) + "\">" + section.title() + "</h2><div class=\"cards\">\n");
        for (Figure figure : report.figures()) {
            if (figure.section() == section) {
                out.append("<figure class=\"card" + (figure.wide() ? " wide" : "") + "\"><header><h3>"
                        + escape(figure.title()) + "</h3>"
                        + download("Picture", figure.id() + ".svg", "image/svg+xml", Svg.file(figure))
                        + download(figure.table())
                        + "</header>" + Svg.inline(figure) + "<figcaption>" + escape(figure.caption())
                        + "</figcaption></figure>\n");
            }
        }
        List<Measure> measures = report.measures().stream()
                .filter(measure -> measure.section() == section)
                .toList();
        List<Measure> ofTheNight =
                measures.stream().filter(measure -> measure.condition() == null).toList();
        if (ofTheNight.size() == measures.size()) {
            list(section, ofTheNight);
        } else {
            table(report.measuresTable(section), true);
        }
        report.tables().stream().filter(table -> table.section() == section).forEach(table -> table(table, false));
        out.append("</div>\n");
    }

    private void list(Section section, List<Measure> measures) {
        out.append("<section class=\"card wide\"><header><h3>Measures</h3>" + download(report.measuresTable(section))
                + "</header><dl class=\"measures\">");
        for (Measure measure : measures) {
            out.append("<div><dt>" + escape(measure.label()) + "</dt><dd>" + escape(measure.text()) + " <small>"
                    + escape(measure.value() == null ? "" : measure.unit()) + "</small></dd></div>");
        }
        out.append("</dl></section>\n");
    }

    private void table(DataTable table, boolean open) {
        out.append("<section class=\"card wide\"><header><h3>" + escape(table.title()) + "</h3>" + download(table)
                + "</header>"
                + (open ? "" : "<details><summary>Show " + table.rows().size() + " rows</summary>")
                + "<div class=\"scroll\" tabindex=\"0\"><table><thead>");
        row("th", table.columns());
        out.append("</thead><tbody>");
        table.rows().stream().limit(MOST_ROWS).forEach(cells -> row("td", cells));
        out.append("</tbody></table></div>");
        if (table.rows().size() > MOST_ROWS) {
            out.append("<p class=\"muted\">The first " + MOST_ROWS + " of "
                    + table.rows().size() + " rows. The download has them all.</p>");
        }
        out.append(open ? "</section>\n" : "</details></section>\n");
    }

    private void row(String tag, List<String> cells) {
        out.append("<tr>");
        cells.forEach(cell -> out.append("<" + tag + ">" + escape(cell) + "</" + tag + ">"));
        out.append("</tr>");
    }

    /** With a byte-order mark, without which Excel garbles µV. */
    private static String download(DataTable table) {
        return download("Table", table.id() + ".tsv", "text/tab-separated-values", "\uFEFF" + table.tsv());
    }

    private static String download(String word, String name, String type, String content) {
        return "<a download=\"" + escape(name) + "\" title=\"Download " + escape(name) + "\" href=\"data:" + type
                + ";base64," + Base64.getEncoder().encodeToString(content.getBytes(UTF_8)) + "\">" + word + "</a>";
    }

    private static String stylesheet() {
        try (InputStream in = Objects.requireNonNull(HtmlReport.class.getResourceAsStream("report.css"))) {
            return new String(in.readAllBytes(), UTF_8);
        } catch (IOException error) {
            throw new UncheckedIOException(error);
        }
    }
}
