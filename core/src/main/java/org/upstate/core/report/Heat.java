package org.upstate.core.report;

import static org.upstate.core.report.Canvas.n;

import java.util.Arrays;
import java.util.Locale;
import java.util.stream.DoubleStream;

/** Colours a grid of values. Cells are drawn as runs of one colour, since an embedded image would need a laxer policy. */
final class Heat {
    private static final int LEVELS = 33;
    /** Lightness rises throughout, and the darkest is still told from a blank cell on a dark page. */
    private static final int[] RISING = {0x440154, 0x3b528b, 0x21918c, 0x5ec962, 0xfde725};

    private static final int[] BLUE_TO_RED = {0x143d8f, 0x6ba3d6, 0xf5f4f0, 0xee9560, 0x9c1c1c};

    private final int[] colours;
    private final double low;
    private final double high;

    /** The scale leaves out this share of the values at each end, so that a few outliers do not wash it out. */
    Heat(DoubleStream values, boolean signed, double clipped) {
        double[] sorted = values.filter(Double::isFinite).sorted().toArray();
        int skipped = (int) (clipped * sorted.length);
        double least = sorted.length == 0 ? 0 : sorted[skipped];
        double most = sorted.length == 0 ? 0 : sorted[sorted.length - 1 - skipped];
        double size = Math.max(1e-9, Math.max(-least, most));
        colours = signed ? BLUE_TO_RED : RISING;
        low = signed ? -size : least;
        high = signed ? size : most > least ? most : least + 1;
    }

    /** Row 0 is at the top, and NaN is left empty. */
    void draw(Canvas canvas, double[][] cells, double x, double y, double width, double height) {
        StringBuilder[] paths = new StringBuilder[LEVELS];
        Arrays.setAll(paths, level -> new StringBuilder());
        int[] penX = new int[LEVELS];
        int[] penY = new int[LEVELS];
        for (int row = 0; row < cells.length; row++) {
            int column = 0;
            while (column < cells[row].length) {
                int level = level(cells[row][column]);
                int start = column;
                while (column < cells[row].length && level(cells[row][column]) == level) {
                    column++;
                }
                if (level >= 0) {
                    paths[level]
                            .append('m')
                            .append(start - penX[level])
                            .append(' ')
                            .append(row - penY[level])
                            .append('h')
                            .append(column - start);
                    penX[level] = column;
                    penY[level] = row;
                }
            }
        }
        canvas.raw(String.format(
                Locale.ROOT,
                "<g class=\"heat\" shape-rendering=\"crispEdges\" fill=\"none\" stroke-width=\"1.04\" transform=\"translate(%s %s) scale(%.5f %.5f) translate(0 .5)\">",
                n(x),
                n(y),
                width / cells[0].length,
                height / cells.length));
        for (int level = 0; level < LEVELS; level++) {
            if (!paths[level].isEmpty()) {
                canvas.raw("<path stroke=\"" + colour(level) + "\" d=\"" + paths[level] + "\"/>");
            }
        }
        canvas.end();
    }

    /** The colour bar, at the canvas's right edge. */
    void key(Canvas canvas, double top, double bottom, String heading) {
        double x = canvas.width - 68;
        double[][] ramp = new double[LEVELS][];
        Arrays.setAll(ramp, i -> new double[] {high - (high - low) * (i + 0.5) / LEVELS});
        draw(canvas, ramp, x, top, 10, bottom - top);
        Scale scale = new Scale(low, high, bottom, top);
        for (double tick : scale.ticks(28)) {
            canvas.text(x + 14, scale.at(tick) + 4, "start", Scale.label(tick));
        }
        canvas.upright(canvas.width - 5, (top + bottom) / 2, heading);
    }

    private int level(double value) {
        return Double.isNaN(value)
                ? -1
                : (int) Math.max(0, Math.min(LEVELS - 1, (value - low) / (high - low) * LEVELS));
    }

    private String colour(int level) {
        double place = (double) level / (LEVELS - 1) * (colours.length - 1);
        int below = Math.min(colours.length - 2, (int) place);
        int rgb = 0;
        for (int shift = 0; shift <= 16; shift += 8) {
            int from = (colours[below] >> shift) & 0xFF;
            int to = (colours[below + 1] >> shift) & 0xFF;
            rgb |= (int) Math.round(from + (to - from) * (place - below)) << shift;
        }
        return String.format("#%06x", rgb);
    }
}
