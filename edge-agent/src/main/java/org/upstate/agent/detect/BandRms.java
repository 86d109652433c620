package org.upstate.agent.detect;

import org.upstate.core.protocol.Range;
import org.upstate.core.signal.Ring;

/** The moving RMS of one band of a 100 Hz signal. */
final class BandRms {
    private final OffsetFree band;
    private final Ring squares;
    private final double delayS;

    BandRms(int order, Range bandHz, double windowS) {
        band = OffsetFree.band(order, bandHz.low(), bandHz.high());
        squares = Ring.lasting(windowS);
        delayS = windowS / 2 + band.delayS(bandHz.at(0.5));
    }

    double step(double uv) {
        double inBandUv = band.step(uv);
        squares.push(inBandUv * inBandUv);
        return squares.rootMean();
    }

    double delayS() {
        return delayS;
    }

    void restart() {
        band.restart();
        squares.clear();
    }
}
