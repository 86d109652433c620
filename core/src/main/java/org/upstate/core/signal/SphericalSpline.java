package org.upstate.core.signal;

import java.util.Arrays;
import java.util.List;

/** Perrin's spherical splines, with MNE's settings: stiffness 4, 50 Legendre terms and a ridge of 1e-5. */
public final class SphericalSpline {
    private static final int TERMS = 50;
    private static final double RIDGE = 1e-5;
    private static final double[] FACTORS = new double[TERMS + 1];

    static {
        Arrays.setAll(FACTORS, n -> n == 0 ? 0 : (2 * n + 1) / (Math.pow(n * (n + 1.0), 4) * 4 * Math.PI));
    }

    private final List<Electrode> known;
    private final double[][] inverse;

    public SphericalSpline(List<Electrode> known) {
        this.known = List.copyOf(known);
        int size = known.size();
        double[][] system = new double[size + 1][];
        for (int i = 0; i < size; i++) {
            system[i] = likeness(known.get(i));
            system[i][i] += RIDGE;
        }
        system[size] = new double[size + 1];
        Arrays.fill(system[size], 0, size, 1);
        inverse = invert(system);
    }

    /** How much each known electrode adds to the value at this place. The weights sum to 1. */
    public double[] weightsAt(Electrode place) {
        double[] likeness = likeness(place);
        double[] weights = new double[known.size()];
        for (int row = 0; row < likeness.length; row++) {
            for (int i = 0; i < weights.length; i++) {
                weights[i] += likeness[row] * inverse[row][i];
            }
        }
        return weights;
    }

    /** The spline's kernel for each known electrode, and 1 for the constant. */
    private double[] likeness(Electrode place) {
        double[] row = new double[known.size() + 1];
        Arrays.setAll(row, i -> i == known.size() ? 1 : kernel(place.cosine(known.get(i))));
        return row;
    }

    private static double kernel(double cosine) {
        double sum = 0;
        double before = 1;
        double legendre = cosine;
        for (int n = 1; n <= TERMS; n++) {
            sum += FACTORS[n] * legendre;
            double next = ((2 * n + 1) * cosine * legendre - n * before) / (n + 1);
            before = legendre;
            legendre = next;
        }
        return sum;
    }

    /** Gauss-Jordan elimination with partial pivoting. The ridge keeps the system regular. */
    private static double[][] invert(double[][] matrix) {
        int size = matrix.length;
        double[][] both = new double[size][];
        for (int i = 0; i < size; i++) {
            both[i] = Arrays.copyOf(matrix[i], 2 * size);
            both[i][size + i] = 1;
        }
        for (int column = 0; column < size; column++) {
            int best = column;
            for (int row = column; row < size; row++) {
                best = Math.abs(both[row][column]) > Math.abs(both[best][column]) ? row : best;
            }
            double pivot = both[best][column];
            double[] unit =
                    Arrays.stream(both[best]).map(value -> value / pivot).toArray();
            both[best] = both[column];
            both[column] = unit;
            for (int row = 0; row < size; row++) {
                double factor = row == column ? 0 : both[row][column];
                for (int i = 0; i < 2 * size; i++) {
                    both[row][i] -= factor * unit[i];
                }
            }
        }
        return Arrays.stream(both)
                .map(row -> Arrays.copyOfRange(row, size, 2 * size))
                .toArray(double[][]::new);
    }
}
