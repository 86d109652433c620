package org.upstate.core.signal;

/** The latest values of a signal, and their mean. */
public final class Ring {
    private final double[] values;
    private int next;
    private int size;
    private double sum;

    public Ring(int capacity) {
        values = new double[Math.max(1, capacity)];
    }

    /** A ring that holds this much of a signal at the loop's 100 Hz. */
    public static Ring lasting(double seconds) {
        return new Ring((int) Math.round(seconds * CausalResampler.RATE_HZ));
    }

    public void push(double value) {
        sum += value - (isFull() ? values[next] : 0);
        values[next] = value;
        size = Math.min(size + 1, values.length);
        if (++next == values.length) {
            next = 0;
            // Summing afresh once a lap keeps the rounding error of one huge artefact from lasting all night.
            sum = 0;
            for (double each : values) {
                sum += each;
            }
        }
    }

    /** The value that was pushed {@code ago} pushes before the newest. */
    public double get(int ago) {
        int index = next - 1 - ago;
        return values[index < 0 ? index + values.length : index];
    }

    /** Copies a full ring, oldest first. */
    public void copyTo(double[] into) {
        System.arraycopy(values, next, into, 0, values.length - next);
        System.arraycopy(values, 0, into, values.length - next, next);
    }

    /** The mean of what is held; 0 when empty. */
    public double mean() {
        return size == 0 ? 0 : sum / size;
    }

    /** The root of the mean, for a ring of squares. */
    public double rootMean() {
        return Math.sqrt(Math.max(0, mean()));
    }

    public int size() {
        return size;
    }

    public int capacity() {
        return values.length;
    }

    public boolean isFull() {
        return size == values.length;
    }

    public void clear() {
        next = 0;
        size = 0;
        sum = 0;
    }
}
