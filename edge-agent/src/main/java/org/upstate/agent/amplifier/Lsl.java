package org.upstate.agent.amplifier;

import static java.util.stream.Collectors.joining;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;
import org.upstate.agent.device.Address;
import org.upstate.agent.lsl.Description;
import org.upstate.agent.lsl.Format;
import org.upstate.agent.lsl.Found;
import org.upstate.agent.lsl.Inlet;
import org.upstate.agent.lsl.Search;
import org.upstate.core.recording.Recording;
import org.upstate.core.signal.StreamInfo.Channel;

/** A Lab Streaming Layer stream of EEG. Only the one computer is asked for it, unless the address says otherwise. */
final class Lsl implements Driver {
    static final int SEARCH_MS = 400;

    private static final int MOST_FRAMES = 256;
    /** A stamp outside this span before its arrival is not on the clock that answers the probes. */
    private static final double OLDEST_S = 5;

    private static final double NEWEST_S = -0.05;

    private final Address address;
    private final String name;
    private final String sourceId;
    private final Search search;
    private final boolean useStamps;
    private final double unitUv;
    private final String markerStream;
    /** Once a stream has been read, no other of its name can take its place. */
    private @Nullable String chosenId;

    /** A channel that holds a voltage. */
    private record Voltage(int index, double scaleUv, Channel channel) {}

    Lsl(Address address) {
        this.address = address;
        name = address.target("the stream's name; `upstate agent discover` lists them");
        search = new Search(
                address.text("host", "127.0.0.1"),
                address.whole("port", 0, 1, 65_535),
                address.flag("discover", false),
                address.text("session", "default"));
        sourceId = address.text("source", "");
        useStamps = address.choice("clock", "stamps", "arrival").equals("stamps");
        unitUv = address.has("unit") ? Units.microvolts(address, "") : Double.NaN;
        markerStream = address.text("markers", "");
        Labels.allow(address);
    }

    @Override
    public String advice() {
        return "is the stream's program running, and its port open?";
    }

    @Override
    public void stream(Feed feed) throws IOException {
        Found found = find();
        Description stream = Inlet.describe(found);
        if (stream.format() == Format.STRING || !(stream.rateHz() > 0)) {
            throw address.bad("is a stream of " + (stream.rateHz() > 0 ? "text" : "irregular events") + ", not of EEG");
        }
        List<Voltage> voltages = voltages(stream, feed);
        feed.describe(stream.rateHz(), voltages.stream().map(Voltage::channel).toList(), Feed.UNCOUNTED);
        LslMarks marks = feed.own(new LslMarks(markerStream, search));
        Inlet inlet = feed.own(new Inlet(found, feed.timeoutMs()));
        chosenId = stream.sourceId();
        new Reading(inlet, stream, voltages, marks, feed).run();
    }

    private Found find() throws IOException {
        List<Found> all = search.run(SEARCH_MS);
        String id = chosenId == null ? sourceId : chosenId;
        List<Found> named = all.stream()
                .filter(found -> found.description().name().equalsIgnoreCase(name))
                .filter(found -> id.isEmpty() || found.description().sourceId().equals(id))
                .toList();
        if (named.size() > 1) {
            throw address.bad("names " + named.size() + " streams; choose one with host or source: "
                    + named.stream()
                            .map(found -> found.host().getHostAddress() + " has source="
                                    + found.description().sourceId())
                            .collect(joining(", ")));
        }
        if (named.isEmpty()) {
            throw new IOException("no such stream" + (id.isEmpty() ? "" : " with the source id " + id) + " answers "
                    + (search.everywhere() ? "on the network" : "at " + search.host())
                    + (all.isEmpty()
                            ? "; for another computer's, add ?host=HOST or ?discover=yes"
                            : all.stream()
                                    .map(found -> found.description().name())
                                    .sorted()
                                    .collect(joining(", ", "; there are ", ""))));
        }
        return named.get(0);
    }

    private List<Voltage> voltages(Description stream, Feed feed) {
        List<Description.Channel> told = new ArrayList<>(stream.channels());
        while (told.size() < stream.channelCount()) {
            told.add(new Description.Channel("", "", ""));
        }
        List<Channel> channels = Labels.apply(
                address,
                told.stream()
                        .limit(stream.channelCount())
                        .map(channel -> Channel.named(channel.label()))
                        .toList());
        boolean anyVoltage = told.stream().anyMatch(channel -> !Double.isNaN(scaleUv(channel.unit())));
        List<Voltage> voltages = new ArrayList<>();
        List<String> others = new ArrayList<>();
        for (int i = 0; i < channels.size(); i++) {
            String unit = told.get(i).unit();
            double ownUv = scaleUv(unit);
            // The setting overrules the stream, but makes no voltage of an accelerometer beside channels in volts.
            boolean overruled = !Double.isNaN(unitUv) && (!Double.isNaN(ownUv) || unit.isBlank() || !anyVoltage);
            if (overruled || !Double.isNaN(ownUv)) {
                voltages.add(new Voltage(i, overruled ? unitUv : ownUv, channels.get(i)));
            } else {
                others.add(channels.get(i).label());
            }
        }
        if (voltages.isEmpty()) {
            throw address.bad("the stream does not say that it holds voltages; add unit=uV, or nV, mV or V");
        }
        if (!others.isEmpty()) {
            feed.notice("left out, as their unit is no voltage: " + String.join(", ", others));
        }
        return voltages;
    }

    private static double scaleUv(String unit) {
        return unit.isBlank() ? Double.NaN : Recording.microvoltsPer(unit);
    }

    /** Gathers the samples that arrive together, and dates them. */
    private final class Reading {
        private final Inlet inlet;
        private final Description stream;
        private final List<Voltage> voltages;
        private final LslMarks marks;
        private final Feed feed;
        private final float[] uv;
        private int frames;
        private double lastS = Double.NaN;
        private boolean dated;
        private boolean stampsFit = useStamps;

        Reading(Inlet inlet, Description stream, List<Voltage> voltages, LslMarks marks, Feed feed) {
            this.inlet = inlet;
            this.stream = stream;
            this.voltages = voltages;
            this.marks = marks;
            this.feed = feed;
            uv = new float[MOST_FRAMES * voltages.size()];
        }

        void run() throws IOException {
            Stamps stamps = new Stamps(stream.rateHz());
            double[] values = new double[stream.channelCount()];
            while (true) {
                double stampS = inlet.next(values);
                if (!(Math.abs((stampS - lastS) * stream.rateHz() - 1) < 0.5)) {
                    flush();
                }
                if (stampsFit && stampS < lastS - 1) {
                    throw new IOException("the sender's clock has gone back");
                }
                feed.lost(stamps.lostBefore(stampS));
                lastS = stampS;
                for (int c = 0; c < voltages.size(); c++) {
                    Voltage voltage = voltages.get(c);
                    uv[frames * voltages.size() + c] = (float) (values[voltage.index] * voltage.scaleUv);
                }
                if (++frames == MOST_FRAMES || !inlet.hasWaiting()) {
                    flush();
                }
            }
        }

        private void flush() throws IOException {
            if (frames == 0) {
                return;
            }
            long nanos = takenNanos();
            for (LslMarks.Timed mark = marks.poll(); mark != null; mark = marks.poll()) {
                long offset = frames - 1 + Math.round((mark.nanos() - nanos) / 1e9 * stream.rateHz());
                feed.mark(offset, "Stimulus", mark.text());
            }
            feed.warn(marks.trouble());
            feed.samples(Arrays.copyOf(uv, frames * voltages.size()), nanos);
            frames = 0;
        }

        /** One connection keeps to one way of dating, since a change would look like a loss. */
        private long takenNanos() throws IOException {
            long arrivalNanos = inlet.arrivalNanos();
            double ageS = arrivalNanos / 1e9 - inlet.localS(lastS);
            if (stampsFit && !dated && !(ageS >= NEWEST_S && ageS <= OLDEST_S)) {
                stampsFit = false;
                feed.notice((Double.isNaN(ageS)
                                ? "the sender answers no time probes"
                                : String.format(
                                        Locale.ROOT, "the stamps are %.0f s off the sender's clock", Math.abs(ageS)))
                        + ", so samples are dated by their arrival");
            }
            dated = true;
            if (stampsFit && Double.isNaN(ageS)) {
                throw new IOException("the sender has stopped answering time probes");
            }
            return stampsFit ? arrivalNanos - Math.round(Math.max(0, ageS) * 1e9) : arrivalNanos;
        }
    }
}
