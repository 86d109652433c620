package org.upstate.core.decoding;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.upstate.core.BadInputException;
import org.upstate.core.predictor.Forest;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.json.JsonMapper;

/** The stored values are scikit-learn's, from training/decoding_reference.py. */
class ClassifierTest {
    private static final JsonMapper JSON = JsonMapper.shared();
    private static final JsonNode STORED = JSON.readTree(ClassifierTest.class.getResourceAsStream("reference.json"));

    private final float[][][][] uv = JSON.treeToValue(STORED.get("uv"), float[][][][].class);
    private final boolean[] classes = JSON.treeToValue(STORED.get("classes"), boolean[].class);

    @ParameterizedTest
    @ValueSource(strings = {"plain", "shrunk"})
    void agreesWithScikitLearn(String kind) {
        boolean shrinkage = kind.equals("shrunk");
        Trials.Origin origin = new Trials.Origin("run", List.of("a", "b", "c", "d", "e"), 0, 50, List.of(), null);
        CrossValidation result = new CrossValidation(
                Arrays.stream(uv)
                        .map(run -> new Trials(origin, run, run, classes, Map.of()))
                        .toList(),
                shrinkage);
        double[] map = stored(kind, "map");
        assertThat(result.map).containsExactly(map, within(1e-9));
        assertThat(result.auc).containsExactly(Series.of(4, time -> map[5 * time]), within(1e-9));
        Lda lda = new Lda(uv[0][2], classes, shrinkage);
        double[] scores = Series.doubles(lda.scores(uv[0][2]));
        double sd = Math.sqrt(Series.covariance(scores, scores));
        assertThat(Series.of(scores.length, i -> (scores[i] - Series.mean(scores)) / sd))
                .containsExactly(stored(kind, "standard_scores"), within(1e-5));
        assertThat(lda.pattern(uv[0][2])).containsExactly(stored(kind, "pattern"), within(1e-5));
    }

    @Test
    void tiesAndMutualInformationAgreeToo() {
        float[] values = uv[0][3][0];
        assertThat(Auc.of(Series.floats(values.length, i -> Math.floor(values[i] / 4)), classes))
                .isCloseTo(STORED.get("tied_auc").asDouble(), within(1e-12));
        assertThat(Selection.mutualInformation(values, classes))
                .isCloseTo(STORED.get("bits").asDouble(), within(1e-12));
    }

    @Test
    void flatAndRepeatedChannelsChangeNothing() {
        float[][] plain = uv[0][3];
        float[][] flat = {new float[classes.length]};
        float[][] more = Stream.of(plain, plain, flat).flatMap(Arrays::stream).toArray(float[][]::new);
        assertThat(new Lda(more, classes, false).scores(more))
                .containsExactly(new Lda(plain, classes, false).scores(plain), within(1e-3f));
        assertThat(Auc.of(new Lda(flat, classes, true).scores(flat), classes)).isEqualTo(0.5);
    }

    @Test
    void refusesOneClass() {
        assertThatThrownBy(() -> Decoding.generalise(uv[0], new boolean[classes.length], uv[1], classes, false))
                .isInstanceOf(BadInputException.class)
                .hasMessageContaining("both classes");
    }

    @Test
    void treesLearnARuleThatNoLineSeparates() {
        Random random = new Random(1);
        List<BaggedTrees.Example> examples = Stream.generate(
                        () -> random.doubles(4, -1, 1).toArray())
                .limit(500)
                .map(features -> new BaggedTrees.Example(features, features[0] * features[1] > 0))
                .toList();
        Forest trees = new Forest(BaggedTrees.grow(examples, 5, 1));
        assertThat(trees.chance(new double[] {-0.5, -0.5, 0, 0})).isGreaterThan(0.7);
        assertThat(trees.chance(new double[] {-0.5, 0.5, 0, 0})).isLessThan(0.3);
    }

    private static double[] stored(String kind, String name) {
        return JSON.treeToValue(STORED.get(kind).get(name), double[].class);
    }
}
