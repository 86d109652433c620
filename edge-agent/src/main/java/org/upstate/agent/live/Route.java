package org.upstate.agent.live;

import static org.upstate.core.protocol.Unit.DECIBELS;
import static org.upstate.core.protocol.Unit.MILLIAMPERES;

import java.util.List;
import java.util.stream.DoubleStream;
import org.jspecify.annotations.Nullable;
import org.upstate.agent.amplifier.Amplifiers;
import org.upstate.agent.stimulus.Ceilings;
import org.upstate.core.BadInputException;
import org.upstate.core.protocol.Current;
import org.upstate.core.protocol.Protocol;

/** Which of a bed's devices a protocol needs tonight, checked before any is opened. */
final class Route {
    /** As in a replay, so that the two take the same decisions. */
    private static final double LATENCY_WITHOUT_OUTPUT_S = 0.05;
    /** A period of sound, and time to decide. */
    private static final double DECIDING_S = 0.02;

    private static final double OWN_BLOCK_S = 0.01;
    /** Most amplifiers send every 20 ms, and not quite evenly. */
    private static final double USUAL_PACKET_S = 0.03;

    /** Null when the night makes no sound on this computer. */
    final @Nullable String soundDevice;

    final Wiring.@Nullable Trigger cuePlayer;
    final Wiring.@Nullable Stimulator stimulator;
    final List<String> markers;
    final double arrivalWaitS;

    private final Bed bed;
    private final Protocol protocol;

    Route(Plan plan, Bed bed) {
        this.bed = bed;
        protocol = plan.protocol();
        String device = plan.soundDevice();
        if (plan.speed() != null && device != null) {
            throw new BadInputException("--speed works only with --output none");
        }
        Wiring wiring = device == null ? Wiring.NONE : bed.wiring();
        boolean cues = protocol.conditions().stream()
                .anyMatch(condition -> !condition.items().isEmpty());
        cuePlayer = cues ? wiring.cuePlayer() : null;
        soundDevice = cuePlayer == null && !Double.isNaN(loudestDb()) ? device : null;
        stimulator = protocol.current() == null ? null : wiring.stimulator();
        markers = wiring.markers();
        arrivalWaitS = !Double.isNaN(bed.wiring().arrivalWaitS())
                ? bed.wiring().arrivalWaitS()
                : Amplifiers.knows(plan.source()) ? USUAL_PACKET_S : OWN_BLOCK_S;
        if (protocol.current() != null
                && device != null
                && (stimulator != null || !Sources.isSimulated(plan.source()))) {
            checkStimulator(protocol.current(), plan.source());
        }
        if (soundDevice != null) {
            checkLoudness();
        }
    }

    /** How far ahead the loop must decide, which the slowest device sets. */
    double latencyS() {
        double bufferS = bed.sound().bufferS();
        double slowestS = DoubleStream.of(
                        soundDevice == null ? -1 : bufferS + bed.sound().delayS(),
                        cuePlayer == null ? -1 : cuePlayer.delayS(),
                        stimulator == null
                                ? -1
                                : stimulator.delayS() + (stimulator instanceof Wiring.Analog ? bufferS : 0))
                .max()
                .orElseThrow();
        double neededS = DECIDING_S + arrivalWaitS;
        return slowestS < 0 ? Math.max(LATENCY_WITHOUT_OUTPUT_S, neededS) : slowestS + neededS;
    }

    /** The bed's, with no level that its sound device would distort. */
    Ceilings ceilings() {
        Ceilings all = bed.ceilings();
        double levelDb = soundDevice == null
                ? all.levelDb()
                : Math.min(all.levelDb(), bed.sound().loudness().cleanDb());
        return new Ceilings(levelDb, all.stepDb(), all.peakMa(), all.stimuli(), all.currentS(), all.chargeMc());
    }

    private void checkLoudness() {
        double cleanDb = bed.sound().loudness().cleanDb();
        if (loudestDb() > cleanDb && loudestDb() <= bed.ceilings().levelDb()) {
            throw refusal("plays at " + DECIBELS.format(loudestDb()) + ", but this bed's full_scale allows "
                    + DECIBELS.format(Math.floor(cleanDb)) + " without distortion; turn it up and measure again");
        }
    }

    private void checkStimulator(Current current, String source) {
        if (stimulator == null) {
            throw refusal(
                    "gives current, and this bed has no stimulator; run upstate agent setup, or use a simulated: source or --output none");
        }
        if (!Amplifiers.knows(source)) {
            throw refusal(
                    "would drive the stimulator from EEG that is not the sleeper's; use an amplifier, or --output none");
        }
        if (stimulator instanceof Wiring.Analog analog) {
            if (Double.isNaN(analog.fullScaleMa())) {
                throw refusal(
                        "gives current, and the stimulator's scale is not measured; run upstate agent calibrate current");
            }
            if (current.peakMa() > analog.fullScaleMa()) {
                throw refusal("asks for " + MILLIAMPERES.format(current.peakMa()) + ", but stimulator_full_scale is "
                        + MILLIAMPERES.format(analog.fullScaleMa()));
            }
        } else if (current.shape() instanceof Current.Alternating sine
                && (Double.isNaN(sine.frequencyHz()) || Double.isFinite(sine.lateJoinS()))) {
            throw refusal(
                    "shapes each burst to the slow wave, which a start pulse cannot do; give it a current.frequency and no current.late_join, or use the stimulator's analog input");
        } else if (current.shamPeakMa() > 0) {
            throw refusal("has a sham current, which a start pulse cannot give; use the stimulator's analog input");
        }
    }

    /** The loudest level at which anything starts the night; NaN for a silent protocol. */
    private double loudestDb() {
        return DoubleStream.concat(
                        DoubleStream.of(protocol.volume().backgroundDb()),
                        protocol.conditions().stream()
                                .flatMap(condition -> condition.items().stream())
                                .mapToDouble(protocol.volume()::startDb))
                .filter(Double::isFinite)
                .max()
                .orElse(Double.NaN);
    }

    private BadInputException refusal(String cause) {
        return new BadInputException(protocol.name() + ": " + cause);
    }
}
