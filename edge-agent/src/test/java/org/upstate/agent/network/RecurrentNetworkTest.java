package org.upstate.agent.network;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.io.ByteArrayInputStream;
import java.io.DataInputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class RecurrentNetworkTest {
    @Test
    void givesWhatTheTrainedNetworkGaveHoweverOftenItLooksAhead(@TempDir Path folder) throws Exception {
        Path file = folder.resolve("weights.bin");
        double[] inputs = new SplittableRandom(1).doubles(3 * 40, -2, 5).toArray();
        double[] expected = Training.evaluate("""
                from pathlib import Path
                from upstate_training.network import Network
                x = x.reshape(-1, 1, 3).astype(np.float32)
                network = Network((3, 7, 5, 6, 2), x, np.random.default_rng(1))
                network.decorrelate(x, 0.1)
                network.weights = [3 * w for w in network.weights]
                network.biases = [b + 0.1 for b in network.biases]
                network.save(Path(r'%s'))""".formatted(file), "network.forward(x)", inputs);
        RecurrentNetwork network = read(Files.readAllBytes(file));

        for (int t = 0; t < 40; t++) {
            network.peek(new float[] {9, -9, 9});
            float[] got = network.step(
                    new float[] {(float) inputs[3 * t], (float) inputs[3 * t + 1], (float) inputs[3 * t + 2]});
            assertThat(new double[] {got[0], got[1]})
                    .containsExactly(new double[] {expected[2 * t], expected[2 * t + 1]}, within(2e-3));
        }
    }

    @Test
    void refusesWeightsThatAreNotItsOwn() {
        assertThatThrownBy(() -> read(new byte[] {0, 0, 0, 2})).hasMessage("the format is version 2, not 1");
        assertThatThrownBy(() -> RecurrentNetwork.load(getClass(), "none.bin", 1))
                .hasMessageContaining("none.bin: there is no such resource");
        assertThatThrownBy(() -> RecurrentNetwork.load(getClass(), "/org/upstate/agent/staging/stager-0.bin", 1))
                .hasMessageContaining("13 inputs, not 1");
    }

    private static RecurrentNetwork read(byte[] bytes) throws IOException {
        return new RecurrentNetwork(new DataInputStream(new ByteArrayInputStream(bytes)));
    }
}
