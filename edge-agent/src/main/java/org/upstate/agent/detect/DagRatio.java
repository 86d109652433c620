package org.upstate.agent.detect;

import org.jspecify.annotations.Nullable;
import org.upstate.core.BadInputException;
import org.upstate.core.protocol.Gate;
import org.upstate.core.protocol.Range;
import org.upstate.core.recording.Stage;
import org.upstate.core.signal.Iir;

/** Shimizu's stager: delta power over alpha amplitude times gamma amplitude, epoch by epoch, at the source's rate. */
public final class DagRatio {
    private static final double HIGHEST_SHARE_OF_RATE = 0.45;

    private final Gate.Dag settings;
    private final BandPower delta;
    private final BandPower alpha;
    private final BandPower gamma;
    private final int epochFrames;
    private int frames;
    private double ratio = Double.NaN;

    /** The mean power of some channels in one band. Filtering as it goes spreads the work evenly over the blocks. */
    private static final class BandPower {
        private final int[] channels;
        private final Iir[] filters;
        private boolean settled;
        private double sumUv2;

        BandPower(Range bandHz, int[] channels, double rateHz) {
            double highHz = Math.min(bandHz.high(), HIGHEST_SHARE_OF_RATE * rateHz);
            if (highHz <= bandHz.low()) {
                throw new BadInputException("the dag stager needs frequencies above " + bandHz.low()
                        + " Hz, which a signal sampled at " + rateHz + " Hz does not hold");
            }
            Iir design = Iir.bandPass(2, bandHz.low(), highHz, rateHz);
            // Gamma is about 1 µV, and mains hum would pass the band's edge many times larger.
            for (double mainsHz : new double[] {50, 60}) {
                if (highHz > mainsHz / 2 && mainsHz < rateHz / 2) {
                    design = design.then(Iir.notch(mainsHz, 20, rateHz));
                }
            }
            this.channels = channels.clone();
            this.filters = new Iir[channels.length];
            for (int i = 0; i < filters.length; i++) {
                filters[i] = design.then(Iir.identity(rateHz));
            }
        }

        void push(float[] uv, int offset, double referenceUv) {
            for (int i = 0; i < channels.length; i++) {
                double input = uv[offset + channels[i]] - referenceUv;
                if (!settled) {
                    filters[i].settle(input);
                }
                double output = filters[i].step(input);
                sumUv2 += output * output;
            }
            settled = true;
        }

        double takeUv2(int frames) {
            double meanUv2 = sumUv2 / frames / channels.length;
            sumUv2 = 0;
            settled = settled && Double.isFinite(meanUv2);
            return meanUv2;
        }

        void restart() {
            sumUv2 = 0;
            settled = false;
        }
    }

    public DagRatio(Gate.Dag settings, double rateHz, int[] deltaChannels, int[] alphaChannels, int[] gammaChannels) {
        this.settings = settings;
        delta = new BandPower(settings.delta().bandHz(), deltaChannels, rateHz);
        alpha = new BandPower(settings.alpha().bandHz(), alphaChannels, rateHz);
        gamma = new BandPower(settings.gamma().bandHz(), gammaChannels, rateHz);
        epochFrames = (int) Math.round(settings.epochS() * rateHz);
    }

    /** Takes the frame that starts at {@code offset}; true when that ends an epoch. */
    public boolean push(float[] uv, int offset, double referenceUv) {
        delta.push(uv, offset, referenceUv);
        alpha.push(uv, offset, referenceUv);
        gamma.push(uv, offset, referenceUv);
        if (++frames < epochFrames) {
            return false;
        }
        double raw = delta.takeUv2(frames) / Math.sqrt(alpha.takeUv2(frames) * gamma.takeUv2(frames));
        ratio = Double.isFinite(raw) ? settings.scale() * raw : Double.NaN;
        frames = 0;
        return true;
    }

    /** Begins a new epoch, with no verdict until it ends. */
    public void restart() {
        delta.restart();
        alpha.restart();
        gamma.restart();
        frames = 0;
        ratio = Double.NaN;
    }

    /** The last whole epoch's ratio; NaN when there is none, or a channel held no numbers. */
    public double ratio() {
        return ratio;
    }

    public @Nullable Stage stage() {
        if (Double.isNaN(ratio)) {
            return null;
        }
        if (ratio >= settings.n2()) {
            return ratio >= settings.n3() ? Stage.N3 : Stage.N2;
        }
        return ratio >= settings.n1() ? Stage.N1 : Stage.W;
    }
}
