package org.upstate.core.analysis;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.upstate.core.recording.Event;
import org.upstate.core.report.Numbers;
import org.upstate.core.report.Section;
import org.upstate.core.signal.Electrode;
import org.upstate.core.signal.Iir;
import org.upstate.core.signal.SphericalSpline;

/** Makes each trace from the stored channels: finds the bad ones, interpolates them, and takes off the reference. */
final class Preparation {
    /** How long electrodes take to recover from a current. */
    static final double RECOVERY_S = 2;

    private static final int LEAST_FOR_SPLINES = 6;
    private static final int LOOKS = 200;
    private static final double NOISY_TIMES = 6;
    private static final double LEAST_UV = 0.1;
    private static final double MOST_UV = 1000;

    /** Why each bad channel is so. */
    final Map<Integer, String> bad = new TreeMap<>();
    /** The analysed channels that are good or could be rebuilt. */
    final List<Integer> usable;
    /** The channels of the main signal; empty when none is usable. */
    final List<Integer> main;

    private final Night night;
    private final Channels channels;
    private final Store store;
    private final Map<Integer, Map<Integer, Double>> splines = new TreeMap<>();
    private final List<Integer> reference;
    private final float[] lessReference;

    Preparation(Night night, Channels channels, Store store, Findings findings) throws IOException {
        this.night = night;
        this.channels = channels;
        this.store = store;
        channels.bad.forEach(channel -> bad.put(channel, "marked as bad"));
        if (night.options.automaticArtefacts()) {
            findBadChannels();
        }
        planSplines();
        reference = channels.reference.stream()
                .filter(channel -> !bad.containsKey(channel))
                .toList();
        usable = channels.analysed.stream().filter(this::isUsable).toList();
        List<Integer> named = channels.signal.stream().filter(this::isUsable).toList();
        main = !named.isEmpty() || usable.isEmpty() ? named : List.of(channels.main(usable));
        lessReference = new float[night.samples];
        for (int channel : reference) {
            store.add(channel, -1.0 / reference.size(), 0, lessReference);
        }
        tell(findings.ofRecords(Section.SIGNAL), findings.ofEeg(Section.SIGNAL));
    }

    private boolean isUsable(int channel) {
        return (!bad.containsKey(channel) || splines.containsKey(channel)) && !reference.equals(List.of(channel));
    }

    /** Judges each channel by single seconds, spread evenly through sleep. */
    private void findBadChannels() throws IOException {
        BitSet baseline = night.baseline();
        int[] asleep = IntStream.range(0, (int) night.durationS() - 2)
                .filter(second -> baseline.get(night.sample(second)))
                .toArray();
        int looks = Math.min(LOOKS, asleep.length);
        Map<Integer, Double> roughness = new TreeMap<>();
        for (int channel : channels.needed()) {
            // A named reference may rightly be flat: it can be the electrode against which the others were recorded.
            if (looks == 0
                    || bad.containsKey(channel)
                    || (!channels.averageReference && channels.reference.contains(channel))) {
                continue;
            }
            double[] sizes = new double[looks];
            double[] steps = new double[looks];
            int faulty = 0;
            for (int look = 0; look < looks; look++) {
                int second = asleep[(int) ((long) look * asleep.length / looks)];
                double[] uv = withoutHum(channel, second);
                sizes[look] = Values.sd(uv);
                steps[look] = Values.sd(IntStream.range(1, uv.length)
                        .mapToDouble(i -> uv[i] - uv[i - 1])
                        .toArray());
                faulty += store.faultySeconds(channel).get(second) ? 1 : 0;
            }
            double sizeUv = Values.median(sizes);
            if (sizeUv > MOST_UV || (sizeUv < LEAST_UV && sizeUv > 0)) {
                bad.put(
                        channel,
                        String.format(
                                Locale.ROOT, "%.3g µV in size, which is no EEG (is the file's unit right?)", sizeUv));
            } else if (2 * faulty > looks) {
                bad.put(channel, "flat or clipped for most of the night");
            } else {
                roughness.put(channel, Values.median(steps));
            }
        }
        double usual = Values.median(
                roughness.values().stream().mapToDouble(Double::doubleValue).toArray());
        roughness.forEach((channel, steps) -> {
            if (roughness.size() >= 4 && steps > NOISY_TIMES * usual) {
                bad.put(channel, Numbers.text(steps / usual, 0) + " times as noisy as the others");
            }
        });
    }

    /** The middle of the two seconds from this one on. Mains hum is filtered out of every result, so it spoils no channel. */
    private double[] withoutHum(int channel, int second) throws IOException {
        float[] stored = new float[night.sample(2) - 1];
        store.add(channel, 1, night.sample(second), stored);
        double[] uv =
                IntStream.range(0, stored.length).mapToDouble(i -> stored[i]).toArray();
        Iir.lowPass(4, Math.min(30, 0.4 * night.rateHz), night.rateHz).zeroPhase(uv, uv.length);
        return Arrays.copyOfRange(uv, uv.length / 4, uv.length * 3 / 4);
    }

    private void planSplines() {
        List<Integer> known = channels.needed().stream()
                .filter(channel -> !bad.containsKey(channel) && Electrode.of(channels.label(channel)) != null)
                .toList();
        if (bad.isEmpty() || known.size() < LEAST_FOR_SPLINES || !channels.placed()) {
            return;
        }
        SphericalSpline spline = new SphericalSpline(known.stream()
                .map(channel -> Objects.requireNonNull(Electrode.of(channels.label(channel))))
                .toList());
        for (int channel : bad.keySet()) {
            Electrode place = Electrode.of(channels.label(channel));
            if (place != null) {
                double[] weights = spline.weightsAt(place);
                Map<Integer, Double> mix = new LinkedHashMap<>();
                IntStream.range(0, weights.length).forEach(i -> mix.put(known.get(i), weights[i]));
                splines.put(channel, mix);
            }
        }
    }

    private void tell(Findings.Part ofRecords, Findings.Part ofEeg) {
        Map<String, List<Integer>> alike = new LinkedHashMap<>();
        bad.keySet()
                .forEach(channel -> alike.computeIfAbsent(state(channel), state -> new ArrayList<>())
                        .add(channel));
        alike.forEach((state, some) -> ofEeg.notice(channels.labels(some) + ": " + state + "."));
        if (!channels.averageReference && reference.size() < channels.reference.size()) {
            ofRecords.notice("A channel of the reference is marked as bad, so "
                    + (reference.isEmpty()
                            ? "the channels stay as they were recorded."
                            : "the reference is " + channels.labels(reference) + "."));
        }
        if (!main.isEmpty() && !channels.signal.isEmpty() && !main.equals(channels.signal)) {
            ofEeg.notice("The main signal is " + channels.labels(main) + ", in place of "
                    + channels.labels(channels.signal) + ".");
        }
    }

    /** In words. */
    String state(int channel) {
        String why = bad.get(channel);
        if (why == null) {
            return isUsable(channel) ? "good" : "the reference";
        }
        return why + (splines.containsKey(channel) ? ", and interpolated" : ", and left out");
    }

    /**
     * The mean of these channels.
     *
     * @param blanked whether to treat the time of each burst as a gap, on sham nights too, so that the arms stay alike
     */
    Trace trace(String label, List<Integer> mean, boolean blanked) throws IOException {
        float[] uv = lessReference.clone();
        BitSet marked = new BitSet();
        for (int channel : mean) {
            for (Map.Entry<Integer, Double> part :
                    splines.getOrDefault(channel, Map.of(channel, 1.0)).entrySet()) {
                store.add(part.getKey(), part.getValue() / mean.size(), 0, uv);
            }
            if (!splines.containsKey(channel)) {
                markFaults(channel, marked);
            }
        }
        // A reference that is flat all night is the electrode against which the others were recorded.
        for (int channel : channels.averageReference ? List.<Integer>of() : reference) {
            if (store.faultySeconds(channel).cardinality() < 0.99 * night.durationS() - 1) {
                markFaults(channel, marked);
            }
        }
        for (AnalysisOptions.Artefact artefact : night.options.artefacts()) {
            int channel = artefact.channel() == null ? mean.get(0) : channels.require(artefact.channel());
            if (mean.contains(channel) || (!channels.averageReference && reference.contains(channel))) {
                night.mark(marked, artefact.onsetS(), artefact.onsetS() + artefact.durationS());
            }
        }
        BitSet missing = new BitSet();
        for (Event event : night.events) {
            if (event.type().equals(Event.GAP)) {
                night.mark(missing, event.onsetS(), event.onsetS() + event.durationS());
            } else if (blanked && event.type().equals(Event.BURST)) {
                night.mark(missing, event.onsetS() - 0.1, event.onsetS() + event.durationS() + RECOVERY_S);
            }
        }
        missing.stream().forEach(i -> uv[i] = Float.NaN);
        return new Trace(label, night, uv, marked);
    }

    private void markFaults(int channel, BitSet marked) {
        if (night.options.automaticArtefacts()) {
            store.faultySeconds(channel).stream().forEach(second -> night.mark(marked, second - 0.5, second + 1.5));
        }
    }
}
