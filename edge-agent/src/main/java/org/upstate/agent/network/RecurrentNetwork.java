package org.upstate.agent.network;

import java.io.BufferedInputStream;
import java.io.DataInput;
import java.io.DataInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.Arrays;

/**
 * A dense encoder, a gated recurrent layer, and a dense head that sees both. Running it allocates nothing: the arrays
 * that it returns are its own, and hold until the next forecast.
 */
public final class RecurrentNetwork {
    private static final int FORMAT_VERSION = 1;

    private final Dense encoder;
    private final Dense drive;
    private final Dense feedback;
    private final Dense headLayer;
    private final Dense outputLayer;

    private final float[] state;
    private final float[] encoded;
    private final float[] driven;
    /** What the state feeds back, which every look ahead from that state shares. */
    private final float[] fed;

    private final float[] gates;
    private final float[] fresh;
    private final float[] joined;
    private final float[] head;
    private final float[] output;

    RecurrentNetwork(DataInput in) throws IOException {
        int version = in.readInt();
        if (version != FORMAT_VERSION) {
            throw new IOException("the format is version " + version + ", not " + FORMAT_VERSION);
        }
        encoder = new Dense(in);
        drive = new Dense(in);
        feedback = new Dense(in);
        headLayer = new Dense(in);
        outputLayer = new Dense(in);
        state = new float[feedback.inputs()];
        encoded = new float[encoder.outputs()];
        driven = new float[drive.outputs()];
        fed = new float[feedback.outputs()];
        gates = new float[2 * state.length];
        fresh = new float[state.length];
        joined = new float[headLayer.inputs()];
        head = new float[headLayer.outputs()];
        output = new float[outputLayer.outputs()];
        reset();
    }

    /** Loads the weights that lie beside a class, and checks that they were trained for that many inputs. */
    public static RecurrentNetwork load(Class<?> owner, String resource, int inputs) {
        try (InputStream in = owner.getResourceAsStream(resource)) {
            if (in == null) {
                throw new IOException("there is no such resource");
            }
            RecurrentNetwork network = new RecurrentNetwork(new DataInputStream(new BufferedInputStream(in)));
            if (network.encoder.inputs() != inputs) {
                throw new IOException("they take " + network.encoder.inputs() + " inputs, not " + inputs);
            }
            return network;
        } catch (IOException e) {
            throw new UncheckedIOException("Cannot load the weights " + resource + ": " + e.getMessage(), e);
        }
    }

    /** Forgets all inputs so far. */
    public void reset() {
        Arrays.fill(state, 0);
        feedback.apply(state, fed);
    }

    /** The output for the next input, which is then remembered. */
    public float[] step(float[] input) {
        peek(input);
        System.arraycopy(joined, 0, state, 0, state.length);
        feedback.apply(state, fed);
        return output;
    }

    /** The output that {@link #step} would give, leaving the memory as it is. */
    public float[] peek(float[] input) {
        int size = state.length;
        encoder.applyRectified(input, encoded);
        drive.apply(encoded, driven);
        for (int i = 0; i < gates.length; i++) {
            gates[i] = 0.5f * (driven[i] + fed[i]);
        }
        tanh(gates);
        for (int i = 0; i < size; i++) {
            float reset = 0.5f + 0.5f * gates[size + i];
            fresh[i] = driven[2 * size + i] + reset * fed[2 * size + i];
        }
        tanh(fresh);
        for (int i = 0; i < size; i++) {
            float keep = 0.5f + 0.5f * gates[i];
            joined[i] = fresh[i] + keep * (state[i] - fresh[i]);
        }
        System.arraycopy(encoded, 0, joined, size, encoded.length);
        headLayer.applyRectified(joined, head);
        outputLayer.apply(head, output);
        return output;
    }

    /** How many hidden units there are, in all layers. */
    public int hiddenUnits() {
        return joined.length + head.length;
    }

    /** Copies the hidden units behind the latest output to the start of an array. */
    public void copyHidden(float[] into) {
        System.arraycopy(joined, 0, into, 0, joined.length);
        System.arraycopy(head, 0, into, joined.length, head.length);
    }

    /** Lambert's continued fraction, within 0.0001. Unlike Math.tanh it vectorises. */
    private static void tanh(float[] values) {
        for (int i = 0; i < values.length; i++) {
            values[i] = Math.max(-4.97f, Math.min(4.97f, values[i]));
        }
        for (int i = 0; i < values.length; i++) {
            float x = values[i];
            float x2 = x * x;
            values[i] = x * (135135 + x2 * (17325 + x2 * (378 + x2))) / (135135 + x2 * (62370 + x2 * (3150 + x2 * 28)));
        }
    }
}
