package org.upstate.core.analysis;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.ToDoubleFunction;
import org.upstate.core.report.Figure.Axis;
import org.upstate.core.report.Figure.Kind;
import org.upstate.core.report.Figure.Series;
import org.upstate.core.signal.Electrode;

/** Draws a value of each channel: on heads where enough electrodes have a known place, and otherwise as bars. */
final class Scalp {
    private static final int LEAST_ELECTRODES = 6;
    private static final int MOST_HEADS = 4;

    private final List<ChannelResult> shown;
    private final boolean heads;

    Scalp(List<ChannelResult> channels, boolean placed) {
        List<ChannelResult> known = channels.stream()
                .filter(channel -> placed && Electrode.of(channel.label) != null)
                .toList();
        heads = known.size() >= LEAST_ELECTRODES;
        shown = heads ? known : channels;
    }

    /** One channel alone makes no picture. */
    void draw(Findings.Part.Plot plot, Axis value, Map<String, ToDoubleFunction<ChannelResult>> values) {
        List<Series> series = new ArrayList<>();
        values.forEach((name, of) ->
                series.add(Series.of(name, shown.stream().mapToDouble(of).toArray())));
        for (int first = 0; first < series.size() && shown.size() > 1; first += MOST_HEADS) {
            plot.draw(
                    heads ? Kind.SCALP : Kind.BARS,
                    Axis.named(
                            "Channel",
                            shown.stream().map(channel -> channel.label).toList()),
                    value,
                    List.copyOf(series.subList(first, Math.min(series.size(), first + MOST_HEADS))));
        }
    }
}
