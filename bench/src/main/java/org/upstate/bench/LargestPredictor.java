package org.upstate.bench;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collections;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.Stream;
import org.upstate.core.Sha256;
import org.upstate.core.predictor.CausalFeatures;
import org.upstate.core.predictor.Predictor;
import org.upstate.core.predictor.PredictorFile;
import org.upstate.core.predictor.Tree;

/** 200 random trees with as many nodes as a file may hold, which is five times what training grows. */
final class LargestPredictor {
    private static final int NODES = 1023;

    private LargestPredictor() {}

    /** Writes it, and gives the setting that makes a protocol use it. */
    static String gateIn(Path file) throws IOException {
        SplittableRandom random = new SplittableRandom(1);
        List<Tree> trees = Stream.generate(() -> new Tree(new int[NODES], new double[NODES], new int[NODES]))
                .limit(200)
                .toList();
        trees.forEach(tree -> fill(tree, 0, NODES, random));
        byte[] bytes = PredictorFile.encode(new Predictor(
                new Predictor.Input(List.of("Fz"), List.of(), Predictor.Input.DEFAULT_LEAD_S),
                new Predictor.Training("random trees", "bench", List.of(), 0, 0, 1, 0.5),
                CausalFeatures.NAMES,
                Collections.nCopies(Predictor.PERCENTILES, 0.5),
                trees));
        return "gate.predictor={path: '" + Files.write(file, bytes) + "', sha256: " + Sha256.of(bytes) + "}";
    }

    private static void fill(Tree tree, int node, int nodes, SplittableRandom random) {
        tree.feature()[node] = nodes == 1 ? Tree.LEAF : random.nextInt(CausalFeatures.NAMES.size());
        tree.value()[node] = random.nextDouble();
        if (nodes > 1) {
            tree.above()[node] = node + 1 + nodes / 2;
            fill(tree, node + 1, nodes / 2, random);
            fill(tree, tree.above()[node], nodes / 2, random);
        }
    }
}
