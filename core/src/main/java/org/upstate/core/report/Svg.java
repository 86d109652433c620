package org.upstate.core.report;

import static org.upstate.core.report.Canvas.escape;
import static org.upstate.core.report.Canvas.n;

/** Draws a {@link Figure}. The markup has no script, style or image, so it passes a strict content security policy. */
public final class Svg {
    private static final String FONT =
            " font-family=\"Inter, system-ui, 'Segoe UI', Roboto, Arial, sans-serif\" font-size=\"12\"";
    private static final double TITLE_HEIGHT = 36;

    private Svg() {}

    /** An element for a page. It fills its container's width, takes the page's text colour, and leaves out the title. */
    public static String inline(Figure figure) {
        Canvas canvas = draw(figure);
        return "<svg class=\"figure\" role=\"img\" aria-label=\"" + escape(figure.title()) + "\" viewBox=\"0 0 "
                + n(canvas.width) + " " + n(canvas.height) + "\" fill=\"currentColor\"" + FONT + ">" + canvas.markup()
                + "</svg>";
    }

    /** A file to download: dark on white, under its title. */
    public static String file(Figure figure) {
        Canvas canvas = draw(figure);
        String width = n(canvas.width + 16);
        String height = n(canvas.height + TITLE_HEIGHT + 6);
        return "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"" + width + "\" height=\"" + height
                + "\" viewBox=\"0 0 " + width + " "
                + height + "\" color=\"#171b2c\" fill=\"currentColor\"" + FONT + "><title>" + escape(figure.title())
                + "</title><desc>" + escape(figure.caption())
                + "</desc><rect width=\"100%\" height=\"100%\" fill=\"#fff\"/>"
                + "<text x=\"10\" y=\"22\" font-size=\"14\" font-weight=\"600\">" + escape(figure.title())
                + "</text><g transform=\"translate(8 " + n(TITLE_HEIGHT) + ")\">" + canvas.markup() + "</g></svg>\n";
    }

    private static Canvas draw(Figure figure) {
        Canvas canvas =
                figure.wide() ? new Canvas(1120, figure.kind() == Figure.Kind.MAP ? 230 : 190) : new Canvas(540, 290);
        if (figure.x().size() == 0 || figure.series().isEmpty()) {
            canvas.text(canvas.width / 2, canvas.height / 2, "middle", "Nothing to draw");
            return canvas;
        }
        switch (figure.kind()) {
            case ROSE -> RoundChart.rose(figure, canvas);
            case SCALP -> RoundChart.scalps(figure, canvas);
            case PARTICIPANTS -> EstimateChart.participants(figure, canvas);
            case INTERVALS -> EstimateChart.intervals(figure, canvas);
            default -> new Chart(figure, canvas).draw();
        }
        return canvas;
    }
}
