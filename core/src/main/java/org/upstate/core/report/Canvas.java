package org.upstate.core.report;

import java.util.List;

/**
 * Writes SVG elements. All styling is in presentation attributes, which a strict content security policy allows. Text
 * and rules take the page's text colour, and a page's stylesheet may recolour the classes {@code series-0} and so on.
 */
final class Canvas {
    /** Told apart with any colour vision, and clear on white and on near-black. */
    private static final List<String> COLOURS =
            List.of("#4a6be8", "#d97a00", "#009e73", "#cc79a7", "#3fa9dc", "#8a8f9e");

    final double width;
    final double height;

    private final StringBuilder out = new StringBuilder();

    Canvas(double width, double height) {
        this.width = width;
        this.height = height;
    }

    static String escape(String text) {
        return text.replace("&", "&amp;")
                .replace("<", "&lt;")
                .replace(">", "&gt;")
                .replace("\"", "&quot;")
                .replaceAll("\\p{Cntrl}", " ");
    }

    static String n(double value) {
        long tenths = Math.round(value * 10);
        return tenths % 10 == 0 ? Long.toString(tenths / 10) : Double.toString(tenths / 10.0);
    }

    /** Roughly how wide this is when written. */
    static double widthOf(String text) {
        return 6.8 * text.length();
    }

    void raw(String markup) {
        out.append(markup);
    }

    /** What is drawn until {@link #end} takes this series' colour. */
    void beginSeries(int index) {
        raw("<g class=\"series-" + index % COLOURS.size() + "\" fill=\"currentColor\" color=\""
                + COLOURS.get(index % COLOURS.size()) + "\">");
    }

    void end() {
        raw("</g>");
    }

    void text(double x, double y, String anchor, String text) {
        raw("<text x=\"" + n(x) + "\" y=\"" + n(y) + "\" text-anchor=\"" + anchor + "\" opacity=\".8\">" + escape(text)
                + "</text>");
    }

    void upright(double x, double y, String text) {
        raw("<g transform=\"translate(" + n(x) + " " + n(y) + ") rotate(-90)\">");
        text(0, 0, "middle", text);
        end();
    }

    void rule(double x1, double y1, double x2, double y2, double opacity) {
        stroke("M" + n(x1) + " " + n(y1) + "L" + n(x2) + " " + n(y2), 1, opacity, "");
    }

    void stroke(CharSequence path, double thickness, double opacity, String dashes) {
        raw("<path d=\"" + path + "\" fill=\"none\" stroke=\"currentColor\" stroke-linejoin=\"round\" stroke-width=\""
                + thickness + "\" opacity=\"" + opacity + (dashes.isEmpty() ? "" : "\" stroke-dasharray=\"" + dashes)
                + "\"/>");
    }

    void fill(CharSequence path, double opacity) {
        raw("<path d=\"" + path + "\" opacity=\"" + opacity + "\"/>");
    }

    static String box(double x, double y, double width, double height) {
        return "M" + n(x) + " " + n(y) + "h" + n(width) + "v" + n(height) + "h" + n(-width) + "z";
    }

    static String circle(double x, double y, double radius) {
        String arc = "a" + n(radius) + " " + n(radius) + " 0 1 0 ";
        return "M" + n(x - radius) + " " + n(y) + arc + n(2 * radius) + " 0" + arc + n(-2 * radius) + " 0";
    }

    String markup() {
        return out.toString();
    }
}
