package org.upstate.agent.loop;

import org.upstate.agent.detect.SpindleDetector;
import org.upstate.core.protocol.Spindles;
import org.upstate.core.recording.Event;

/** Runs the spindle detector, and remembers when it last saw one. Times here are when it saw, not when it happened. */
final class SpindleWatch {
    private final SpindleDetector detector;
    private final LoopListener listener;
    private double recognisedS = Double.NEGATIVE_INFINITY;
    private double activeS = Double.NEGATIVE_INFINITY;
    private double startS = Double.NEGATIVE_INFINITY;
    private double endS = Double.NEGATIVE_INFINITY;
    private boolean underWay;

    SpindleWatch(Spindles settings, LoopListener listener) {
        this.detector = new SpindleDetector(settings);
        this.listener = listener;
    }

    /** Takes a sample. Sigma bursts count as spindles only when the stage {@code allows} them. */
    void see(double uv, boolean clean, boolean allows, Moment moment) {
        if (detector.push(uv, clean) && allows) {
            endS = moment.nowS;
            startS = endS - detector.durationS();
            double onsetS = Math.max(0, moment.signalS - detector.onsetAgoS());
            listener.event(Event.span(Event.SPINDLE, onsetS, detector.durationS(), moment.nowS));
        }
        boolean recognised = allows && detector.recognised();
        if (recognised) {
            recognisedS = underWay ? recognisedS : moment.nowS;
            activeS = moment.nowS;
        }
        underWay = recognised;
    }

    void restart() {
        detector.restart();
        underWay = false;
    }

    boolean candidate() {
        return detector.candidate();
    }

    /** When the latest spindle was first recognised. */
    double recognisedS() {
        return recognisedS;
    }

    /** When a spindle was last under way. */
    double activeS() {
        return activeS;
    }

    /** When the latest whole spindle began. */
    double startS() {
        return startS;
    }

    /** When the latest whole spindle ended. */
    double endS() {
        return endS;
    }
}
