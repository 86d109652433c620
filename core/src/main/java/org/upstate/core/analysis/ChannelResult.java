package org.upstate.core.analysis;

import java.util.Arrays;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.upstate.core.recording.Stage;
import org.upstate.core.signal.Wavelets;

/** All that is kept of one channel once its samples are let go. */
final class ChannelResult {
    /** The averages that are taken in every channel. Their axes are the same in every night. */
    @SuppressWarnings("ImmutableEnumChecker") // Its lists cannot be changed.
    enum Locked {
        CUE_ERP("µV", new double[0], Values.steps(-2, 3, 0.01)),
        TROUGH_ERP("µV", new double[0], Values.steps(-2, 2, 0.01)),
        CUE_MORLET("dB", Values.steps(1, 50, 1), Values.steps(-1, 2, 0.02)),
        TROUGH_HANNING("%", Values.steps(5, 30, 1), Values.steps(-2, 2, 0.02)),
        SLOW_SPINDLE_ENERGY("z·s", new double[0], new double[0]),
        FAST_SPINDLE_ENERGY("z·s", new double[0], new double[0]);

        final String unit;
        private final List<Double> hz;
        private final List<Double> timesS;

        Locked(String unit, double[] hz, double[] timesS) {
            this.unit = unit;
            this.hz = Arrays.stream(hz).boxed().toList();
            this.timesS = Arrays.stream(timesS).boxed().toList();
        }

        double[] hz() {
            return hz.stream().mapToDouble(Double::doubleValue).toArray();
        }

        double[] timesS() {
            return timesS.stream().mapToDouble(Double::doubleValue).toArray();
        }
    }

    /** Wavelets above this share of the rate would reach past Nyquist or into the resampler's slope. */
    private static final double HIGHEST_SHARE = 0.4;

    private static final double BASELINE_UNTIL_S = -0.3;

    private record Key(Locked kind, @Nullable String condition) {}

    final String label;
    final Waves waves;
    final Map<Stage, Average> spectra = new EnumMap<>(Stage.class);
    final Average nremSpectrum;
    final double artefactPercent;

    private final Map<Key, Average> averages = new HashMap<>();

    ChannelResult(Trace trace, Waves waves, Locks locks, boolean maps) {
        label = trace.label;
        this.waves = waves;
        Spectra welch = new Spectra(trace);
        for (Stage stage : Stage.values()) {
            spectra.put(stage, welch.in(trace.cleanIn(stage)));
        }
        nremSpectrum = pooled(spectra.entrySet().stream()
                .filter(entry -> entry.getKey().isN2OrN3())
                .map(Map.Entry::getValue)
                .toList());
        Night night = trace.night;
        artefactPercent = trace.artefactPercent;
        float[] wide = maps ? trace.band(0.3, night.rateHz / 2, 0.3) : new float[0];
        locks.cuesS.forEach((condition, cuesS) -> {
            List<Double> usable = usable(trace, cuesS, Locked.CUE_ERP);
            averages.put(new Key(Locked.CUE_ERP, condition), erp(trace, usable, Locked.CUE_ERP));
            if (maps) {
                averages.put(new Key(Locked.CUE_MORLET, condition), map(night, wide, usable, Locked.CUE_MORLET));
            }
        });
        locks.troughsS.forEach((condition, troughsS) -> aroundTroughs(trace, wide, condition, troughsS));
        aroundTroughs(trace, wide, null, locks.uncuedTroughsS);
        if (!locks.upStatesS.isEmpty()) {
            energy(trace, locks, Locked.SLOW_SPINDLE_ENERGY, 9, 12);
            energy(trace, locks, Locked.FAST_SPINDLE_ENERGY, 12, 15);
        }
    }

    /** Of no trials when this channel has none. */
    Average average(Locked kind, @Nullable String condition) {
        int points = Math.max(1, kind.hz.size()) * Math.max(1, kind.timesS.size());
        return averages.getOrDefault(new Key(kind, condition), new Average(0, Values.missing(points)));
    }

    /** By label, for the channels in which it was worked out. */
    static Map<String, Average> gather(List<ChannelResult> channels, Locked kind, @Nullable String condition) {
        Map<String, Average> found = new LinkedHashMap<>();
        for (ChannelResult channel : channels) {
            if (channel.averages.containsKey(new Key(kind, condition))) {
                found.put(channel.label, channel.average(kind, condition));
            }
        }
        return found;
    }

    /** The trials that have neither artefact nor gap. */
    static List<Double> usable(Trace trace, List<Double> locksS, Locked kind) {
        double fromS = kind.timesS.get(0) - 0.05;
        double untilS = kind.timesS.get(kind.timesS.size() - 1) + 0.05;
        return locksS.stream()
                .filter(atS -> trace.isClean(atS + fromS, atS + untilS))
                .toList();
    }

    private static Average pooled(List<Average> spectra) {
        int windows = spectra.stream().mapToInt(Average::trials).sum();
        double[] mean = new double[Spectra.HZ.length];
        Arrays.setAll(
                mean,
                i -> spectra.stream()
                                .filter(one -> one.trials() > 0)
                                .mapToDouble(one -> one.trials() * one.mean()[i])
                                .sum()
                        / windows);
        return new Average(windows, mean);
    }

    private void aroundTroughs(Trace trace, float[] wide, @Nullable String condition, List<Double> troughsS) {
        List<Double> usable = usable(trace, troughsS, Locked.TROUGH_ERP);
        averages.put(new Key(Locked.TROUGH_ERP, condition), erp(trace, usable, Locked.TROUGH_ERP));
        if (wide.length > 0) {
            averages.put(
                    new Key(Locked.TROUGH_HANNING, condition), map(trace.night, wide, usable, Locked.TROUGH_HANNING));
        }
    }

    private static Average erp(Trace trace, List<Double> locksS, Locked kind) {
        double[] timesS = kind.timesS();
        return Average.of(locksS, timesS.length, atS -> trace.epoch(atS, timesS));
    }

    /** Morlet power is in dB over the time before the cue, and Hanning power in percent over its whole window. */
    private static Average map(Night night, float[] wide, List<Double> locksS, Locked kind) {
        double[] timesS = kind.timesS();
        double[] cells = Values.missing(kind.hz.size() * timesS.length);
        if (locksS.isEmpty()) {
            return new Average(0, cells);
        }
        boolean morlet = kind == Locked.CUE_MORLET;
        double[] hz = Arrays.stream(kind.hz())
                .filter(one -> one <= HIGHEST_SHARE * night.rateHz)
                .toArray();
        Wavelets wavelets = morlet
                ? Wavelets.morlet(hz, one -> Math.min(7, 2.5 + one / 2), night.rateHz)
                : Wavelets.hanning(hz, 5, night.rateHz);
        double[][] power = wavelets.meanPower(
                wide,
                locksS.stream().mapToInt(night::sample).toArray(),
                Arrays.stream(timesS).mapToInt(night::sample).toArray());
        for (int f = 0; f < hz.length; f++) {
            double[] row = power[f];
            double usual = Values.mean(IntStream.range(0, row.length)
                    .filter(t -> !morlet || timesS[t] <= BASELINE_UNTIL_S)
                    .mapToDouble(t -> row[t])
                    .toArray());
            for (int t = 0; t < row.length; t++) {
                cells[f * row.length + t] = morlet ? 10 * Math.log10(row[t] / usual) : 100 * (row[t] / usual - 1);
            }
        }
        return new Average(locksS.size(), cells);
    }

    /** The area under the envelope of the z-scored band, for 1 s from each up-state's onset. */
    private void energy(Trace trace, Locks locks, Locked kind, double lowHz, double highHz) {
        Night night = trace.night;
        Trace.Analytic band = trace.new Analytic(trace.filter(lowHz, highHz, 1));
        double sdUv =
                Values.rms(band.re, trace.cleanIn(night.options.targetStages().toArray(Stage[]::new)));
        locks.upStatesS.forEach((condition, onsetsS) -> averages.put(
                new Key(kind, condition),
                Average.of(
                        onsetsS.stream()
                                .filter(onsetS -> trace.isClean(onsetS, onsetS + 1))
                                .toList(),
                        1,
                        onsetS -> new double[] {
                            IntStream.range(night.sample(onsetS), night.sample(onsetS + 1))
                                            .mapToDouble(band::envelope)
                                            .sum()
                                    / night.rateHz
                                    / sdUv
                        })));
    }
}
