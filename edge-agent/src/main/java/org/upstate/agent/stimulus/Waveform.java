package org.upstate.agent.stimulus;

/** The current at the anodes, from a burst's onset. */
public sealed interface Waveform {
    double peakMa();

    double durationS();

    /** The current at this time; 0 outside the burst. */
    double milliamperesAt(double timeS);

    /** The charge moved, in either direction. */
    double chargeMc();

    /** The same up to {@code elapsedS}, and then ended as soon as is safe. */
    Waveform cutShort(double elapsedS);

    /**
     * A sine that ends at a zero crossing with no net charge. One that joins its first positive half late has lost
     * some of that half's charge, so its first negative half is made smaller by as much.
     *
     * @param joinRad how far into the first cycle it starts, from 0 to π
     */
    record Sine(double peakMa, double frequencyHz, double joinRad, int cycles) implements Waveform {
        @Override
        public double durationS() {
            return (cycles - joinRad / (2 * Math.PI)) / frequencyHz;
        }

        @Override
        public double milliamperesAt(double timeS) {
            if (timeS < 0 || timeS >= durationS()) {
                return 0;
            }
            double angleRad = joinRad + 2 * Math.PI * frequencyHz * timeS;
            boolean balancing = angleRad > Math.PI && angleRad < 2 * Math.PI;
            return peakMa * Math.sin(angleRad) * (balancing ? firstCycleShare() : 1);
        }

        @Override
        public double chargeMc() {
            return (cycles - 1 + firstCycleShare()) * 2 * peakMa / (Math.PI * frequencyHz);
        }

        @Override
        public Waveform cutShort(double elapsedS) {
            int begun = (int) Math.max(1, Math.ceil(joinRad / (2 * Math.PI) + frequencyHz * elapsedS));
            return new Sine(peakMa, frequencyHz, joinRad, Math.min(cycles, begun));
        }

        private double firstCycleShare() {
            return (1 + Math.cos(joinRad)) / 2;
        }
    }

    /** A direct current that rises and falls at {@code peakMa} per {@code rampS}. */
    record Plateau(double peakMa, double durationS, double rampS) implements Waveform {
        @Override
        public double milliamperesAt(double timeS) {
            return peakMa * Math.max(0, Math.min(1, Math.min(timeS, durationS - timeS) / rampS));
        }

        @Override
        public double chargeMc() {
            double riseS = Math.min(rampS, durationS / 2);
            return peakMa * riseS / rampS * (durationS - riseS);
        }

        @Override
        public Waveform cutShort(double elapsedS) {
            double soFarS = Math.max(0, elapsedS);
            return new Plateau(peakMa, Math.min(durationS, soFarS + Math.min(soFarS, rampS)), rampS);
        }
    }
}
