package org.upstate.core.signal;

import java.util.Arrays;
import java.util.function.DoubleUnaryOperator;
import java.util.function.IntToDoubleFunction;

/**
 * Power by frequency and time, averaged over trials. Wavelets are scaled as MNE scales them, to a norm of √2.
 *
 * <p>Only the wanted times are worked out, for many trials at once: each trial has a lane of a row, so that the inner
 * loop is one that the JIT compiles to vector instructions.
 */
public final class Wavelets {
    private static final int MOST_LANES = 512;

    /** From the centre outwards. The real part is even in time, and the imaginary part odd. */
    private final float[][] re;

    private final float[][] im;

    private Wavelets(int frequencies) {
        re = new float[frequencies][];
        im = new float[frequencies][];
    }

    /** Morlet wavelets with no mean, out to five standard deviations. */
    public static Wavelets morlet(double[] frequenciesHz, DoubleUnaryOperator cyclesAtHz, double rateHz) {
        Wavelets bank = new Wavelets(frequenciesHz.length);
        for (int f = 0; f < frequenciesHz.length; f++) {
            double cycles = cyclesAtHz.applyAsDouble(frequenciesHz[f]);
            double sigma = cycles / (2 * Math.PI * frequenciesHz[f]) * rateHz;
            bank.set(
                    f,
                    (int) Math.ceil(5 * sigma),
                    frequenciesHz[f] / rateHz,
                    Math.exp(-cycles * cycles / 2),
                    i -> Math.exp(-0.5 * i * i / (sigma * sigma)));
        }
        return bank;
    }

    /** A Hanning taper that lasts so many cycles of each frequency. */
    public static Wavelets hanning(double[] frequenciesHz, double cycles, double rateHz) {
        Wavelets bank = new Wavelets(frequenciesHz.length);
        for (int f = 0; f < frequenciesHz.length; f++) {
            double half = cycles / frequenciesHz[f] * rateHz / 2;
            bank.set(
                    f,
                    (int) Math.ceil(half),
                    frequenciesHz[f] / rateHz,
                    0,
                    i -> 0.5 + 0.5 * Math.cos(Math.PI * i / half));
        }
        return bank;
    }

    private void set(int f, int taps, double cyclesPerSample, double mean, IntToDoubleFunction taper) {
        double[] cos = new double[taps];
        double[] sin = new double[taps];
        double energy = 0;
        for (int i = 0; i < taps; i++) {
            cos[i] = (Math.cos(2 * Math.PI * cyclesPerSample * i) - mean) * taper.applyAsDouble(i);
            sin[i] = Math.sin(2 * Math.PI * cyclesPerSample * i) * taper.applyAsDouble(i);
            energy += (i == 0 ? 1 : 2) * (cos[i] * cos[i] + sin[i] * sin[i]);
        }
        // Taps are taken in pairs, from both sides at once, which counts the centre twice.
        re[f] = new float[taps + taps % 2];
        im[f] = new float[taps + taps % 2];
        for (int i = 0; i < taps; i++) {
            re[f][i] = (float) (cos[i] * Math.sqrt(2 / energy) / (i == 0 ? 2 : 1));
            im[f][i] = (float) (sin[i] * Math.sqrt(2 / energy));
        }
    }

    /**
     * The mean power at each frequency and time. Signal beyond the ends or in a gap counts as 0.
     *
     * @param trials the sample on which each is locked
     * @param times in samples from that one, rising
     */
    public double[][] meanPower(float[] signal, int[] trials, int[] times) {
        int reach = Arrays.stream(re).mapToInt(taps -> taps.length).max().orElse(0);
        int rounds = (trials.length + MOST_LANES - 1) / MOST_LANES;
        double[][] power = new double[re.length][times.length];
        for (int round = 0; round < rounds; round++) {
            int[] some =
                    Arrays.copyOfRange(trials, round * trials.length / rounds, (round + 1) * trials.length / rounds);
            float[][] rows = rows(signal, some, times[0] - reach, times[times.length - 1] + reach);
            float[] sumRe = new float[some.length];
            float[] sumIm = new float[some.length];
            for (int t = 0; t < times.length; t++) {
                int centre = times[t] - times[0] + reach;
                for (int f = 0; f < re.length; f++) {
                    for (int i = 0; i < re[f].length; i += 2) {
                        add(
                                sumRe,
                                sumIm,
                                rows[centre + i],
                                rows[centre - i],
                                rows[centre + i + 1],
                                rows[centre - i - 1],
                                re[f][i],
                                im[f][i],
                                re[f][i + 1],
                                im[f][i + 1]);
                    }
                    power[f][t] += takeEnergy(sumRe, sumIm) / trials.length;
                }
            }
        }
        return power;
    }

    private static float[][] rows(float[] signal, int[] trials, int first, int last) {
        float[][] rows = new float[last - first + 1][trials.length];
        for (int lane = 0; lane < trials.length; lane++) {
            int origin = trials[lane] + first;
            for (int row = Math.max(0, -origin); row < Math.min(rows.length, signal.length - origin); row++) {
                float value = signal[origin + row];
                rows[row][lane] = Float.isNaN(value) ? 0 : value;
            }
        }
        return rows;
    }

    private static void add(
            float[] re,
            float[] im,
            float[] late,
            float[] early,
            float[] later,
            float[] earlier,
            float cos,
            float sin,
            float nextCos,
            float nextSin) {
        for (int i = 0; i < re.length; i++) {
            float a = late[i];
            float b = early[i];
            float c = later[i];
            float d = earlier[i];
            re[i] += cos * (a + b) + nextCos * (c + d);
            im[i] += sin * (a - b) + nextSin * (c - d);
        }
    }

    /** Leaves both at 0. */
    private static double takeEnergy(float[] re, float[] im) {
        for (int i = 0; i < re.length; i++) {
            re[i] = re[i] * re[i] + im[i] * im[i];
        }
        double even = 0;
        double odd = re.length % 2 == 1 ? re[re.length - 1] : 0;
        for (int i = 0; i + 1 < re.length; i += 2) {
            even += re[i];
            odd += re[i + 1];
        }
        Arrays.fill(re, 0);
        Arrays.fill(im, 0);
        return even + odd;
    }
}
