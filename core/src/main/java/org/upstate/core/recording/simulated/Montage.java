package org.upstate.core.recording.simulated;

import java.util.List;
import java.util.Map;

/** The electrodes, referenced to the mean of the mastoids, in an order that makes the first few useful alone. */
final class Montage {
    private static final List<String> LABELS = List.of(("Fz Cz Pz Oz C3 C4 EOG1 EMG EOG2 F3 F4 Fpz O1 O2 M1 M2"
                    + " Fp1 Fp2 F7 F8 P3 P4 FC1 FC2 CP1 CP2 CPz C5 C6 CP3 CP4 FCz"
                    + " T7 T8 P7 P8 FC5 FC6 CP5 CP6 AF3 AF4 F1 F2 C1 C2 P1 P2"
                    + " FC3 FC4 F5 F6 P5 P6 PO3 PO4 POz AFz AF7 AF8 PO7 PO8 TP7 TP8 FT7 FT8")
            .split(" ", -1));
    /** From the forehead at 1 to the back of the head at -1. */
    private static final Map<String, Double> ROWS = Map.ofEntries(
            Map.entry("Fp", 1.0),
            Map.entry("AF", 0.75),
            Map.entry("F", 0.5),
            Map.entry("FC", 0.25),
            Map.entry("FT", 0.25),
            Map.entry("C", 0.0),
            Map.entry("T", 0.0),
            Map.entry("CP", -0.25),
            Map.entry("TP", -0.25),
            Map.entry("P", -0.5),
            Map.entry("PO", -0.75),
            Map.entry("O", -1.0));

    private Montage() {}

    static String label(int channel) {
        return channel < LABELS.size() ? LABELS.get(channel) : "E" + (channel + 1);
    }

    /** How much of each generator this channel sees. */
    static double[] weights(int channel) {
        String label = label(channel);
        if (channel >= LABELS.size()) {
            // Beyond the named places, a sunflower spiral covers the scalp evenly.
            double radius = Math.sqrt(channel * 0.7548776662 % 1);
            return scalp(radius * Math.cos(channel * 2.39996), radius * Math.sin(channel * 2.39996));
        }
        if (label.matches("EOG.|EMG|M.")) {
            return offScalp(label);
        }
        char last = label.charAt(label.length() - 1);
        int number = last == 'z' ? 0 : last - '0';
        int stepsOut = (number + 1) / 2;
        return scalp(
                (number % 2 == 1 ? -0.25 : 0.25) * stepsOut,
                ROWS.getOrDefault(label.substring(0, label.length() - 1), 0.0));
    }

    private static double[] scalp(double right, double front) {
        double[] weights = new double[Generator.values().length];
        double midline = 1 - 0.4 * right * right;
        double[] regions = {near(front, 0.7, 0.6), near(front, 0, 0.6), near(front, -0.7, 0.6)};
        double norm = Math.sqrt(regions[0] * regions[0] + regions[1] * regions[1] + regions[2] * regions[2]);
        set(weights, Generator.FRONT, midline * regions[0] / norm);
        set(weights, Generator.CENTRE, midline * regions[1] / norm);
        set(weights, Generator.BACK, 0.85 * midline * regions[2] / norm);
        set(weights, Generator.SLOW_WAVES, midline * (0.3 + 0.7 * near(front, 0.6, 0.7)));
        set(weights, Generator.FAST_SPINDLES, midline * (0.25 + 0.75 * near(front, -0.2, 0.55)));
        set(weights, Generator.SLOW_SPINDLES, midline * (0.1 + 0.9 * near(front, 0.55, 0.45)));
        set(weights, Generator.ALPHA, 0.3 + 0.7 * near(front, -0.9, 0.5));
        set(weights, Generator.VERTEX, near(right, 0, 0.6) * near(front, 0.1, 0.5));
        set(weights, Generator.GAZE, (0.08 + 0.4 * right) * near(front, 1, 0.5));
        set(weights, Generator.BLINKS, Math.exp(2.2 * (front - 1)));
        set(weights, Generator.MUSCLE, 0.22 + 0.3 * right * right + 0.1 * front * front);
        set(weights, Generator.MOVEMENT, 0.8 + 0.3 * right + 0.2 * front);
        set(weights, Generator.HAND, Math.sin(2.5 * right) * near(front, -0.1, 0.4));
        set(weights, Generator.CURRENT, 0.4 + 0.6 * near(front, 0.5, 0.5));
        return weights;
    }

    private static double[] offScalp(String label) {
        double[] weights = new double[Generator.values().length];
        double side = label.endsWith("1") ? -1 : 1;
        set(weights, Generator.MOVEMENT, 0.4 * side);
        set(weights, Generator.CURRENT, 0.1 * side);
        if (label.equals("EMG")) {
            set(weights, Generator.MUSCLE, 1.5);
        } else if (label.startsWith("EOG")) {
            set(weights, Generator.GAZE, side);
            set(weights, Generator.BLINKS, 0.6 * side);
            set(weights, Generator.FRONT, 0.4);
            set(weights, Generator.SLOW_WAVES, 0.35);
            set(weights, Generator.MUSCLE, 0.25);
        } else {
            set(weights, Generator.MUSCLE, 0.1 * side);
        }
        return weights;
    }

    private static double near(double place, double centre, double spread) {
        return Math.exp(-0.5 * Math.pow((place - centre) / spread, 2));
    }

    @SuppressWarnings("EnumOrdinal") // The mix is a dot product over arrays that never leave this package.
    static void set(double[] values, Generator generator, double value) {
        values[generator.ordinal()] = value;
    }
}
