package org.upstate.core.predictor;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.upstate.core.BadInputException;
import org.upstate.core.Sha256;
import org.upstate.core.protocol.Gate;
import org.upstate.core.protocol.Prose;
import org.upstate.core.protocol.Protocol;

class PredictorFileTest {
    private static final String TREE = "{\"feature\":[0,-1,-1],\"value\":[5.0,0.25,0.75],\"above\":[2,0,0]}";

    /** As format 1 stores it, which must go on opening. */
    private static final String MODEL = "{\"input\":{\"channels\":[\"Fz\"],\"reference\":[],\"leadS\":0.2},"
            + "\"training\":{\"source\":\"pilot\",\"software\":\"1\",\"classes\":[\"left\",\"right\"],"
            + "\"participants\":8,\"cues\":900,\"seed\":1,\"auc\":0.6},\"features\":[\"level_uv\"],\"percentiles\":"
            + IntStream.rangeClosed(0, 100).mapToObj(i -> i / 100.0).toList() + ",\"trees\":[" + TREE + "]}";

    private static final byte[] FILE = PredictorFile.sealed(MODEL);

    @Test
    void findsItsFeaturesByNameAndSurvivesBeingWrittenAgain() {
        Predictor predictor = PredictorFile.decode("p", PredictorFile.encode(PredictorFile.decode("p", FILE)));
        double[] features = new double[CausalFeatures.NAMES.size()];

        assertThat(predictor.forest().chance(features)).isEqualTo(0.25);
        features[CausalFeatures.NAMES.indexOf("level_uv")] = 6;
        assertThat(predictor.forest().chance(features)).isEqualTo(0.75);
        features[0] = Double.NaN;
        assertThat(predictor.forest().chance(features)).isNaN();
        assertThat(predictor.thresholdPassing(0.3)).isEqualTo(0.7);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            [2,0,0] | [0,0,0] | tree 0, node 0, leads to node 0, which makes a cycle
            [2,0,0] | [3,0,0] | lies outside the tree
            [2,0,0] | [2,0] | unequal length
            [0,-1,-1] | [1,-1,-1] | splits on feature 1; allowed: 0 to 0
            [0,-1,-1] | [0,-1,0] | node 2, leads to node 0
            0.75] | 1.5] | has a chance of 1.5
            [5.0 | [1e999 | splits at Infinity
            level_uv | next_peak_uv | needs the feature next_peak_uv
            "leadS":0.2 | "leadS":3 | lead is 0.02 to 0.5 s
            "auc":0.6 | "auc":null | missing or of the wrong kind
            "seed":1, | '' | missing or of the wrong kind
            ["Fz"] | [] | names no channel
            [0.0, 0.01 | [0.5, 0.01 | percentiles
            """)
    void refusesAModelThatCannotBeTrusted(String right, String wrong, String message) {
        refused(PredictorFile.sealed(MODEL.replace(right, wrong)), message);
    }

    @Test
    void opensWhenTheStudysNameHoldsAUnicodeLineSeparator() {
        String source = "pilot" + Character.toString(0x2028) + "study";

        Predictor predictor = PredictorFile.decode("p", PredictorFile.sealed(MODEL.replace("pilot", source)));

        assertThat(PredictorFile.decode("p", PredictorFile.encode(predictor))
                        .training()
                        .source())
                .isEqualTo(source);
    }

    @Test
    void refusesDamagedOversizedAndNewerFiles() {
        String text = new String(FILE, UTF_8);
        refused(text.replace("0.75]", "0.76]").getBytes(UTF_8), "checksum fails");
        refused(Arrays.copyOf(FILE, FILE.length / 2), "is damaged");
        refused(
                text.replace("predictor\":1", "predictor\":2").getBytes(UTF_8),
                "format 2, which needs a later Upstate");
        refused(new byte[0], "is no predictor");
        refused(new byte[9 << 20], "at most 8 MB");
        refused(
                PredictorFile.sealed(MODEL.replace(TREE, String.join(",", Collections.nCopies(501, TREE)))),
                "501 trees");
        refused(
                PredictorFile.sealed(
                        MODEL.replace("[0,-1,-1]", Collections.nCopies(1024, -1).toString())),
                "1024 nodes");
    }

    @Test
    void aProtocolNamesOneFileByItsHash(@TempDir Path folder) throws IOException {
        String sha256 = Sha256.of(FILE);
        Protocol protocol = gated(folder, "sha256: " + sha256);
        Gate.Prediction rule = protocol.gate().prediction();
        assertThatThrownBy(rule::read).hasMessageContaining("p.json: the protocol's predictor is missing");

        Files.write(folder.resolve("p.json"), FILE);
        assertThat(rule.thresholdOf(rule.read())).isEqualTo(0.7);
        assertThat(Prose.of(protocol)).contains("experimental", sha256.substring(0, 12), "30 %");

        byte[] other = PredictorFile.sealed(MODEL.replace("0.75]", "0.76]"));
        Files.write(folder.resolve("p.json"), other);
        assertThatThrownBy(rule::read).hasMessageContaining("is not the predictor that the protocol names");
        assertThat(gated(folder, "sha256: " + Sha256.of(other)).sha256()).isNotEqualTo(protocol.sha256());
        assertThatThrownBy(() -> gated(folder, "pass: 20%")).hasMessageContaining("gate.predictor.sha256 is missing");
        assertThatThrownBy(() -> gated(folder, "pass: 20%, threshold: 60%, sha256: " + sha256))
                .hasMessageContaining("keep one of them");
    }

    @Test
    void measuresAKnownWaveFromItsPastAlone() {
        CausalFeatures features = new CausalFeatures(0.2);
        // 50 uV at 1 Hz, rising through zero at each whole second.
        for (int tick = 0; tick <= 1010; tick++) {
            assertThat(features.measure(tick / 100.0)).isEqualTo(tick > 420);
            features.push(tick / 100.0, 900 + 50 * Math.sin(2 * Math.PI * tick / 100));
        }

        assertThat(features.measure(10.4))
                .as("a cue whose last sample has not come")
                .isFalse();
        assertThat(features.measure(10.3)).isTrue();
        double[] values = features.values().clone();
        assertThat(Math.toDegrees(Math.atan2(values[1], values[0]))).isCloseTo(18, within(3.0));
        assertThat(values[CausalFeatures.NAMES.indexOf("trough_uv")]).isCloseTo(-50, within(1.0));
        assertThat(values[CausalFeatures.NAMES.indexOf("negative_s")]).isCloseTo(0.5, within(0.02));
        assertThat(values[CausalFeatures.NAMES.indexOf("since_trough_s")]).isCloseTo(0.35, within(0.02));
        assertThat(values[CausalFeatures.NAMES.indexOf("wave_area_uv_s")]).isCloseTo(100 / Math.PI, within(1.0));

        features.push(10.11, 500);
        assertThat(features.measure(10.3)).isTrue();
        assertThat(features.values()).as("after a later sample").containsExactly(values);
    }

    private static Protocol gated(Path folder, String keys) {
        return Protocol.parse(
                "p.yaml",
                "{name: p, sounds: {a: {type: noise, duration: 1s}}, conditions: {c: {trigger: once, items: [a]}}}",
                folder,
                List.of("gate.predictor={path: p.json, " + keys + "}"));
    }

    private static void refused(byte[] file, String message) {
        assertThatThrownBy(() -> PredictorFile.decode("p.json", file))
                .isInstanceOf(BadInputException.class)
                .hasMessageStartingWith("p.json: ")
                .hasMessageContaining(message);
    }
}
