package org.upstate.agent.loop;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.Random;
import org.upstate.agent.detect.SlowWaveDetector;
import org.upstate.core.BadInputException;
import org.upstate.core.protocol.Condition;
import org.upstate.core.protocol.Current;
import org.upstate.core.protocol.Protocol;
import org.upstate.core.protocol.Range;
import org.upstate.core.recording.Event;
import org.upstate.core.recording.EventTable;

/** Makes a condition's trigger. Those that follow spindles or the clock are here. */
final class Triggers {
    /** How often a stimulus that is wanted once is tried again. */
    private static final Range RETRY_S = new Range(10, 10);

    private Triggers() {}

    static Trigger of(
            Condition condition,
            Protocol protocol,
            LoopSettings settings,
            double horizonS,
            SpindleWatch spindles,
            Random random) {
        Condition.Trigger wanted = condition.trigger();
        if (wanted instanceof Condition.AtPhase at) {
            Current current = protocol.current();
            return new SlowWaveTrigger(
                    SlowWaveDetector.of(
                            protocol.slowWaves(), Math.toRadians(at.phaseDeg()), horizonS, settings.solver()),
                    condition.givesCurrent() && current != null && current.shape() instanceof Current.Alternating sine
                            ? sine.lateJoinS()
                            : Double.POSITIVE_INFINITY);
        }
        if (wanted instanceof Condition.DuringSpindle) {
            return moment ->
                    spindles.recognisedS() == moment.nowS && spindles.candidate() ? moment.earliestS() : Double.NaN;
        }
        if (wanted instanceof Condition.AfterSpindle after) {
            return new AfterSpindle(after, spindles);
        }
        if (wanted instanceof Condition.Yoked yoked) {
            return new Yoked(yoked);
        }
        return new OpenLoop(
                wanted instanceof Condition.Interval open ? open : new Condition.Interval(RETRY_S, 0), random);
    }

    /** Each spindle gives one chance, and the next spindle takes its place. */
    private static final class AfterSpindle implements Trigger {
        private final Condition.AfterSpindle rule;
        private final SpindleWatch spindles;
        private double usedEndS = Double.NEGATIVE_INFINITY;

        AfterSpindle(Condition.AfterSpindle rule, SpindleWatch spindles) {
            this.rule = rule;
            this.spindles = spindles;
        }

        @Override
        public double proposeS(Moment moment) {
            double wantedS = (rule.fromStart() ? spindles.startS() : spindles.endS()) + rule.delayS();
            double latestS = Math.max(wantedS, spindles.endS() + moment.earliestS() - moment.nowS) + rule.withinS();
            double onsetS = Math.max(wantedS, moment.earliestS());
            if (moment.freeAtS <= latestS) {
                onsetS = Math.max(onsetS, moment.freeAtS);
            }
            if (spindles.endS() == usedEndS || onsetS > latestS || !moment.isDue(onsetS) || spindles.candidate()) {
                return Double.NaN;
            }
            usedEndS = spindles.endS();
            return onsetS;
        }

        @Override
        public void restart() {
            usedEndS = spindles.endS();
        }
    }

    /** Waits while the gate is closed, so it is withheld only by the protocol's other rules. */
    private static final class OpenLoop implements Trigger {
        private final Condition.Interval rule;
        private final Random random;
        private double nextS;

        OpenLoop(Condition.Interval rule, Random random) {
            this.rule = rule;
            this.random = random;
        }

        @Override
        public double proposeS(Moment moment) {
            double onsetS = Math.max(Math.max(nextS, moment.freeAtS), moment.earliestS());
            if (!moment.ready || !moment.isDue(onsetS)) {
                return Double.NaN;
            }
            nextS = onsetS + rule.intervalS().at(random.nextDouble());
            return onsetS;
        }

        @Override
        public void roundEnded(double endS) {
            nextS = Math.max(nextS, endS + rule.pauseS());
        }
    }

    /** An earlier night's times, whatever tonight's waves do. They still have to pass tonight's gate. */
    private static final class Yoked implements Trigger {
        private final double[] onsetsS;
        private double shiftS;
        private int next;

        Yoked(Condition.Yoked rule) {
            try {
                onsetsS = EventTable.read(rule.events()).stream()
                        .filter(Event::isStimulus)
                        .mapToDouble(Event::onsetS)
                        .sorted()
                        .toArray();
            } catch (IOException error) {
                throw new UncheckedIOException(error);
            }
            if (onsetsS.length == 0) {
                throw new BadInputException(rule.events() + ": holds no cue or burst to yoke to");
            }
            shiftS = rule.fromRecordingStart() ? 0 : Double.NaN;
        }

        @Override
        public double proposeS(Moment moment) {
            if (Double.isNaN(shiftS) && moment.ready) {
                shiftS = moment.earliestS() - onsetsS[0];
            }
            if (next == onsetsS.length || !moment.isDue(onsetsS[next] + shiftS)) {
                return Double.NaN;
            }
            return onsetsS[next++] + shiftS;
        }
    }
}
