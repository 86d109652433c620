package org.upstate.core.analysis;

import java.util.BitSet;
import java.util.List;
import java.util.function.ToDoubleFunction;
import org.upstate.core.signal.CircularMean;

/** The spindles and slow waves of one channel within some part of the night. */
record WaveSummary(double minutes, List<Spindle> spindles, List<SlowWave> slowWaves) {
    /** One thing that is told of them, under the same name as a measure, a grid and a column. */
    record Quantity(String name, String label, String unit, ToDoubleFunction<WaveSummary> of) {}

    static final List<Quantity> QUANTITIES = List.of(
            new Quantity("spindles", "Spindles", "", some -> some.minutes == 0 ? Double.NaN : some.spindles.size()),
            new Quantity("spindle_density", "Spindle density", "/min", WaveSummary::spindleDensity),
            new Quantity(
                    "spindle_amplitude",
                    "Spindle amplitude",
                    "µV",
                    some -> Values.mean(some.spindles, Spindle::amplitudeUv)),
            new Quantity(
                    "spindle_frequency",
                    "Spindle frequency",
                    "Hz",
                    some -> Values.mean(some.spindles, Spindle::frequencyHz)),
            new Quantity(
                    "spindle_duration",
                    "Spindle duration",
                    "s",
                    some -> Values.mean(some.spindles, Spindle::durationS)),
            new Quantity(
                    "slow_waves", "Slow waves", "", some -> some.minutes == 0 ? Double.NaN : some.slowWaves.size()),
            new Quantity("slow_wave_density", "Slow-wave density", "/min", WaveSummary::slowWaveDensity),
            new Quantity(
                    "slow_wave_amplitude",
                    "Slow-wave amplitude",
                    "µV",
                    some -> Values.mean(some.slowWaves, SlowWave::peakToPeakUv)),
            new Quantity(
                    "slow_wave_frequency",
                    "Slow-wave frequency",
                    "Hz",
                    some -> Values.mean(some.slowWaves, wave -> 1 / wave.durationS())),
            new Quantity(
                    "slow_wave_slope",
                    "Slow-wave slope",
                    "µV/s",
                    some -> Values.mean(some.slowWaves, SlowWave::slopeUvPerS)),
            new Quantity(
                    "coupled_percent",
                    "Spindles on a slow wave",
                    "%",
                    some -> Values.percent(some.spindles, Spindle::coupled)),
            new Quantity(
                    "coupling_phase",
                    "Coupling phase",
                    "°",
                    some -> (some.coupling().directionDeg() + 360) % 360),
            new Quantity(
                    "coupling_strength",
                    "Coupling strength",
                    "",
                    some -> some.coupling().length()));

    static WaveSummary of(Night night, Waves waves, BitSet part) {
        return new WaveSummary(
                night.minutes(Values.both(waves.clean(), part)),
                waves.spindles().stream()
                        .filter(spindle -> part.get(night.sample(spindle.onsetS())))
                        .toList(),
                waves.slowWaves().stream()
                        .filter(wave -> part.get(night.sample(wave.troughS())))
                        .toList());
    }

    double spindleDensity() {
        return spindles.size() / minutes;
    }

    double slowWaveDensity() {
        return slowWaves.size() / minutes;
    }

    double[] coupledPhasesDeg() {
        return spindles.stream()
                .filter(Spindle::coupled)
                .mapToDouble(Spindle::slowPhaseDeg)
                .toArray();
    }

    /** One spindle alone would always look perfectly coupled. */
    private CircularMean coupling() {
        double[] phasesDeg = coupledPhasesDeg();
        return phasesDeg.length < 2 ? new CircularMean(Double.NaN, Double.NaN) : CircularMean.of(phasesDeg);
    }
}
