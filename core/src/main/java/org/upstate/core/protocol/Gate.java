package org.upstate.core.protocol;

import static org.upstate.core.protocol.Unit.HERTZ;
import static org.upstate.core.protocol.Unit.NONE;
import static org.upstate.core.protocol.Unit.SECONDS;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.upstate.core.predictor.Predictor;
import org.upstate.core.predictor.PredictorFile;
import org.upstate.core.recording.Stage;

/**
 * When stimulation is allowed.
 *
 * @param confidence how sure the live stager must be of the allowed stages, taken together; NaN for its own default
 * @param stableForS unbroken time in the stages that is needed at first, and after each waking
 * @param resumeAfterS unbroken time in the stages that is needed after an arousal or a change to another stage
 * @param scoreHoldsS how long a technician's score stands
 * @param prediction the experimental rule that holds single cues back
 */
public record Gate(
        Stager stager,
        Set<Stage> stages,
        double confidence,
        double stableForS,
        double resumeAfterS,
        boolean closesOnArousal,
        double scoreHoldsS,
        @Nullable SlowWavePower slowWavePower,
        @Nullable Widening widening,
        Dag dag,
        @Nullable Prediction prediction) {
    /** With no predictor. */
    public Gate(
            Stager stager,
            Set<Stage> stages,
            double confidence,
            double stableForS,
            double resumeAfterS,
            boolean closesOnArousal,
            double scoreHoldsS,
            @Nullable SlowWavePower slowWavePower,
            @Nullable Widening widening,
            Dag dag) {
        this(
                stager,
                stages,
                confidence,
                stableForS,
                resumeAfterS,
                closesOnArousal,
                scoreHoldsS,
                slowWavePower,
                widening,
                dag,
                null);
    }

    /** Who says what the stage is. */
    public enum Stager {
        LIVE,
        DAG,
        TECHNICIAN,
        /** For waking protocols: any stage will do. */
        NONE
    }

    /** The share of all power that must lie in the slow band. */
    public record SlowWavePower(Range bandHz, double windowS, double aboveShare) {
        static SlowWavePower read(Section section) {
            return new SlowWavePower(
                    section.band("band", HERTZ, 0.2, 8, new Range(0.5, 1.2)),
                    section.quantity("window", SECONDS, 2, 30, 5),
                    section.share("above", 0.2));
        }
    }

    /** Other stages, allowed from {@code afterS} on if too few stimuli were given by then. */
    public record Widening(double afterS, int fewerThan, Set<Stage> stages) {
        static Widening read(Section section) {
            return new Widening(
                    section.quantity("after", SECONDS, 0, Protocol.DAY_S),
                    section.count("if_fewer_than", 1, 100_000, Integer.MAX_VALUE),
                    Set.copyOf(section.choices("stages", Stage.class)));
        }
    }

    /**
     * A cue plays only if this predictor gives it chance enough. The file's hash is in the text, and so in the protocol's.
     *
     * @param threshold the least chance; NaN when the share sets it
     * @param share of the training cues that the threshold would pass
     */
    public record Prediction(Path file, String sha256, double threshold, double share) {
        /** Opens the file, which reading the protocol does not. */
        public Predictor read() throws IOException {
            return PredictorFile.read(file, sha256);
        }

        public double thresholdOf(Predictor predictor) {
            return Double.isNaN(threshold) ? predictor.thresholdPassing(share) : threshold;
        }

        static Prediction of(Section section, Home folder) {
            String allowed = "the file's SHA-256, as upstate decode and sha256sum print it";
            String sha256 = section.optionalText("sha256")
                    .orElseThrow(() -> section.missing("sha256", allowed))
                    .toLowerCase(Locale.ROOT);
            if (!sha256.matches("[0-9a-f]{64}")) {
                throw section.refused("sha256", sha256, allowed);
            }
            if (section.has("threshold") && section.has("pass")) {
                throw section.mistake("pass", "cannot stand beside threshold; keep one of them");
            }
            return new Prediction(
                    folder.predictor(section, sha256),
                    sha256,
                    section.share("threshold", Double.NaN),
                    section.quantity("pass", Unit.PERCENT, 1, 100, 30) / 100);
        }
    }

    /** Delta power over the product of alpha and gamma amplitude, times the scale, and where each stage begins. */
    public record Dag(
            double epochS, Band delta, Band alpha, Band gamma, double scale, double n1, double n2, double n3) {
        /** A band, averaged over channels; no channels means every EEG channel. */
        public record Band(Range bandHz, List<String> channels) {
            static Band read(Section section, Range bandHz, String... channels) {
                return new Band(section.band("band", HERTZ, 0.1, 100, bandHz), section.texts("channels", channels));
            }
        }

        static Dag read(Section section) {
            Dag dag = new Dag(
                    section.quantity("epoch", SECONDS, 1, 30, 5),
                    Band.read(section.section("delta"), new Range(0.5, 4), "Fp1", "Fp2", "Fz", "F3", "F4", "F7", "F8"),
                    Band.read(section.section("alpha"), new Range(8, 12), "Oz", "O1", "O2"),
                    Band.read(section.section("gamma"), new Range(25, 50)),
                    section.quantity("scale", NONE, 1e-9, 1e9, 0.003),
                    section.quantity("n1", NONE, 0, 1e9, 0.03),
                    section.quantity("n2", NONE, 0, 1e9, 0.05),
                    section.quantity("n3", NONE, 0, 1e9, 0.25));
            if (dag.n1 > dag.n2 || dag.n2 > dag.n3) {
                throw section.mistake("n2", "must lie between n1 and n3");
            }
            return dag;
        }
    }

    static Gate read(Section section, Home folder) {
        Stager stager = section.choice("stager", Stager.LIVE);
        Set<Stage> stages = Set.copyOf(section.choices("stages", Stage.class, "N2", "N3"));
        if (stager == Stager.DAG && stages.contains(Stage.R)) {
            throw section.mistake("stages", "cannot hold R, which the dag stager never gives; allowed: W, N1, N2, N3");
        }
        return new Gate(
                stager,
                stages,
                section.share("confidence", Double.NaN),
                section.quantity("stable_for", SECONDS, 0, 3600, 0),
                section.quantity("resume_after", SECONDS, 0, 3600, 0),
                section.flag("close_on_arousal", stager != Stager.NONE),
                section.quantity("score_holds", SECONDS, 10, 3600, 300),
                section.has("slow_wave_power") ? SlowWavePower.read(section.section("slow_wave_power")) : null,
                section.has("widen") ? Widening.read(section.section("widen")) : null,
                Dag.read(section.section("dag")),
                section.has("predictor") ? Prediction.of(section.section("predictor"), folder) : null);
    }
}
