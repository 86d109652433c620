package org.upstate.agent.loop;

/** Made-up EEG whose features can be worked out on paper. */
interface Eeg {
    double uv(String channel, double timeS);

    /** Just enough activity, in no detector's band, that the signal is not flat. */
    Eeg QUIET = sine(6, 4).plus(sine(33, 1));

    /** A cosine, so its phase at time t is 360° × hertz × t. */
    static Eeg sine(double hertz, double peakUv) {
        return (channel, timeS) -> peakUv * Math.cos(2 * Math.PI * hertz * timeS);
    }

    /** One cycle that begins with its negative half. */
    static Eeg wave(double startS, double durationS, double troughUv, double peakUv) {
        return (channel, timeS) -> {
            double turn = (timeS - startS) / durationS;
            return turn < 0 || turn > 1 ? 0 : Math.sin(2 * Math.PI * turn) * (turn < 0.5 ? troughUv : -peakUv);
        };
    }

    default Eeg plus(Eeg other) {
        return (channel, timeS) -> uv(channel, timeS) + other.uv(channel, timeS);
    }

    default Eeg during(double fromS, double untilS) {
        return (channel, timeS) -> timeS >= fromS && timeS < untilS ? uv(channel, timeS) : 0;
    }

    default Eeg on(String channels) {
        java.util.List<String> chosen = java.util.List.of(channels.split(" "));
        return (channel, timeS) -> chosen.contains(channel) ? uv(channel, timeS) : 0;
    }

    /** This signal with another in its place for a while. */
    default Eeg except(double fromS, double untilS, Eeg other) {
        return (channel, timeS) -> timeS >= fromS && timeS < untilS ? other.uv(channel, timeS) : uv(channel, timeS);
    }
}
