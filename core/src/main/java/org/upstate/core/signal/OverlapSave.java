package org.upstate.core.signal;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jtransforms.fft.DoubleFFT_1D;
import org.jtransforms.utils.CommonUtils;

/** Convolves signals with a centred kernel, by cutting them into pieces that fill the lanes of a {@link LaneFft}. */
final class OverlapSave {
    private static final int MOST_LANES = 256;
    private static final int MOST_FLOATS = 1 << 22;
    /** Pieces are moved to and from the lanes this many at a time, which is one cache line of each row. */
    private static final int TILE = 16;

    static {
        // Callers share the cores themselves, and the library's own threads swallow an interruption with a stack trace.
        CommonUtils.setThreadsBeginN_1D_FFT_2Threads(Long.MAX_VALUE);
        CommonUtils.setThreadsBeginN_1D_FFT_4Threads(Long.MAX_VALUE);
    }

    /** The outputs from {@code start} on, within the unbroken run {@code [from, to)}. */
    private record Piece(int signal, int from, int to, int start) {}

    private final float[][] inputs;
    private final float[][] outputs;
    private final int reach;
    private final int size;
    private final int kept;
    private final float[][] tile;

    private OverlapSave(int taps, float[][] inputs) {
        this.inputs = inputs;
        outputs = new float[inputs.length][];
        reach = taps / 2;
        size = Math.max(256, Integer.highestOneBit(taps * 7 / 4) * 2);
        kept = size - 2 * reach;
        tile = new float[TILE][size];
    }

    /** Each run of finite samples is filtered by itself, and what lies between runs stays NaN. */
    static float[][] convolve(double[] kernel, float[][] inputs) {
        OverlapSave work = new OverlapSave(kernel.length, inputs);
        work.run(kernel, work.cut());
        return work.outputs;
    }

    private List<Piece> cut() {
        List<Piece> pieces = new ArrayList<>();
        for (int signal = 0; signal < inputs.length; signal++) {
            float[] input = inputs[signal];
            outputs[signal] = new float[input.length];
            int from = 0;
            while (from < input.length) {
                int to = endOfRun(input, from);
                for (int start = from; start < to; start += kept) {
                    pieces.add(new Piece(signal, from, to, start));
                }
                if (to < input.length) {
                    outputs[signal][to] = Float.NaN;
                }
                from = to + 1;
            }
        }
        return pieces;
    }

    private static int endOfRun(float[] input, int from) {
        for (int i = from; i < input.length; i++) {
            if (!Float.isFinite(input[i])) {
                return i;
            }
        }
        return input.length;
    }

    private void run(double[] kernel, List<Piece> pieces) {
        if (pieces.isEmpty()) {
            return;
        }
        double[] spectrum = new double[2 * size];
        for (int i = 0; i < kernel.length; i++) {
            spectrum[2 * Math.floorMod(i - reach, size)] = kernel[i];
        }
        new DoubleFFT_1D(size).complexForward(spectrum);
        // The kernel is real, so one piece can ride in the real part and another in the imaginary part.
        int most = 2 * Math.max(TILE, Math.min(MOST_LANES, MOST_FLOATS / size));
        int rounds = (pieces.size() + most - 1) / most;
        int lanes = (pieces.size() + 2 * rounds * TILE - 1) / (2 * rounds * TILE) * TILE;
        LaneFft fft = new LaneFft(spectrum, lanes);
        for (int first = 0; first < pieces.size(); first += 2 * lanes) {
            for (int lane = 0; lane < lanes; lane += TILE) {
                load(part(pieces, first + lane), fft.re, lane);
                load(part(pieces, first + lanes + lane), fft.im, lane);
            }
            fft.convolve();
            for (int lane = 0; lane < lanes; lane += TILE) {
                store(part(pieces, first + lane), fft.re, lane);
                store(part(pieces, first + lanes + lane), fft.im, lane);
            }
        }
    }

    private static List<Piece> part(List<Piece> pieces, int first) {
        return pieces.subList(Math.min(first, pieces.size()), Math.min(first + TILE, pieces.size()));
    }

    private void load(List<Piece> pieces, float[][] rows, int lane) {
        for (int i = 0; i < TILE; i++) {
            if (i < pieces.size()) {
                padded(pieces.get(i), tile[i]);
            } else {
                Arrays.fill(tile[i], 0);
            }
        }
        for (int i = 0; i < TILE; i += 8) {
            float[] a = tile[i];
            float[] b = tile[i + 1];
            float[] c = tile[i + 2];
            float[] d = tile[i + 3];
            float[] e = tile[i + 4];
            float[] f = tile[i + 5];
            float[] g = tile[i + 6];
            float[] h = tile[i + 7];
            int at = lane + i;
            for (int n = 0; n < size; n++) {
                float[] row = rows[n];
                row[at] = a[n];
                row[at + 1] = b[n];
                row[at + 2] = c[n];
                row[at + 3] = d[n];
                row[at + 4] = e[n];
                row[at + 5] = f[n];
                row[at + 6] = g[n];
                row[at + 7] = h[n];
            }
        }
    }

    private void store(List<Piece> pieces, float[][] rows, int lane) {
        for (int i = 0; i < pieces.size(); i += 8) {
            float[] a = tile[i];
            float[] b = tile[i + 1];
            float[] c = tile[i + 2];
            float[] d = tile[i + 3];
            float[] e = tile[i + 4];
            float[] f = tile[i + 5];
            float[] g = tile[i + 6];
            float[] h = tile[i + 7];
            int at = lane + i;
            for (int n = reach; n < reach + kept; n++) {
                float[] row = rows[n];
                a[n] = row[at];
                b[n] = row[at + 1];
                c[n] = row[at + 2];
                d[n] = row[at + 3];
                e[n] = row[at + 4];
                f[n] = row[at + 5];
                g[n] = row[at + 6];
                h[n] = row[at + 7];
            }
        }
        for (int i = 0; i < pieces.size(); i++) {
            Piece piece = pieces.get(i);
            System.arraycopy(
                    tile[i], reach, outputs[piece.signal()], piece.start(), Math.min(kept, piece.to() - piece.start()));
        }
    }

    /** Beyond its ends a run is mirrored through its last value, as MNE does, so an offset or a drift makes no step. */
    private void padded(Piece piece, float[] into) {
        float[] input = inputs[piece.signal()];
        int origin = piece.start() - reach;
        int first = piece.from();
        int last = piece.to() - 1;
        int inside = Math.max(first, origin);
        int end = Math.min(last + 1, origin + size);
        System.arraycopy(input, inside, into, inside - origin, end - inside);
        for (int i = origin; i < first; i++) {
            into[i - origin] = 2 * input[first] - input[Math.min(last, first + (first - i))];
        }
        for (int i = end; i < origin + size; i++) {
            into[i - origin] = 2 * input[last] - input[Math.max(first, last - (i - last))];
        }
    }
}
