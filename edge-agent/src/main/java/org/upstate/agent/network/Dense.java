package org.upstate.agent.network;

import java.io.DataInput;
import java.io.IOException;

/** An affine layer. It sums whole rows, which the JIT turns into vector code without reordering any addition. */
final class Dense {
    private final float[][] rows;
    private final float[] bias;
    private final int[] used;

    Dense(DataInput in) throws IOException {
        int inputs = in.readInt();
        int outputs = in.readInt();
        rows = new float[inputs][];
        for (int i = 0; i < inputs; i++) {
            rows[i] = floats(in, outputs);
        }
        bias = floats(in, outputs);
        used = new int[inputs];
    }

    int inputs() {
        return rows.length;
    }

    int outputs() {
        return bias.length;
    }

    void apply(float[] input, float[] output) {
        System.arraycopy(bias, 0, output, 0, bias.length);
        // Most rectified inputs are zero.
        int count = 0;
        for (int i = 0; i < rows.length; i++) {
            used[count] = i;
            count += input[i] == 0 ? 0 : 1;
        }
        int next = 0;
        for (; next + 1 < count; next += 2) {
            int first = used[next];
            int second = used[next + 1];
            addTwo(output, input[first], rows[first], input[second], rows[second]);
        }
        if (next < count) {
            addTwo(output, input[used[next]], rows[used[next]], 0, bias);
        }
    }

    void applyRectified(float[] input, float[] output) {
        apply(input, output);
        for (int i = 0; i < output.length; i++) {
            output[i] = Math.max(output[i], 0);
        }
    }

    private static void addTwo(float[] sum, float a, float[] rowA, float b, float[] rowB) {
        for (int j = 0; j < sum.length; j++) {
            sum[j] += a * rowA[j] + b * rowB[j];
        }
    }

    private static float[] floats(DataInput in, int count) throws IOException {
        float[] values = new float[count];
        for (int i = 0; i < count; i++) {
            values[i] = in.readFloat();
        }
        return values;
    }
}
