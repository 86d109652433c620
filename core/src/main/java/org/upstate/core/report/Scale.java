package org.upstate.core.report;

import java.util.DoubleSummaryStatistics;
import java.util.stream.DoubleStream;
import java.util.stream.LongStream;

/** Maps values from {@code low} to {@code high} onto places from {@code from} to {@code to}. */
record Scale(double low, double high, double from, double to) {
    /** From the least value to the greatest, each moved out by a margin; never empty. */
    static Scale over(DoubleStream values, double margin, double from, double to) {
        DoubleSummaryStatistics range = values.filter(Double::isFinite).summaryStatistics();
        double low = range.getCount() == 0 ? 0 : range.getMin();
        double high = range.getCount() == 0 || range.getMax() == low ? low + 1 : range.getMax();
        return new Scale(low == 0 ? 0 : low - margin * (high - low), high + margin * (high - low), from, to);
    }

    double at(double value) {
        return from + (to - from) * (value - low) / (high - low);
    }

    boolean holds(double value) {
        return value >= low && value <= high;
    }

    /** Round values, at least this far apart on the page. */
    double[] ticks(double apart) {
        double least = (high - low) * apart / Math.abs(to - from);
        double power = Math.pow(10, Math.floor(Math.log10(least)));
        double step = power * (least <= power ? 1 : least <= 2 * power ? 2 : least <= 5 * power ? 5 : 10);
        return LongStream.rangeClosed((long) Math.ceil(low / step - 1e-6), (long) Math.floor(high / step + 1e-6))
                .mapToDouble(i -> i * step)
                .toArray();
    }

    static String label(double tick) {
        return Numbers.text(tick, 6).replace('-', '−');
    }

    /** Draws this as a vertical axis, with a faint rule across at each tick. */
    void rule(Canvas canvas, double left, double right, String heading) {
        for (double tick : ticks(26)) {
            canvas.rule(left, at(tick), right, at(tick), tick == 0 ? 0.3 : 0.1);
            canvas.text(left - 7, at(tick) + 4, "end", label(tick));
        }
        canvas.upright(13, at((low + high) / 2), heading);
    }
}
