package org.upstate.agent.setup;

import static org.upstate.core.protocol.Unit.HERTZ;

import java.io.IOException;
import java.io.InterruptedIOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.FutureTask;
import org.upstate.agent.console.Dialogue;
import org.upstate.agent.live.Bed;
import org.upstate.agent.live.Feed;
import org.upstate.agent.output.SoundCard;
import org.upstate.agent.output.SyncPulse;
import org.upstate.agent.preflight.Arrivals;
import org.upstate.agent.stimulus.Stimulus;
import org.upstate.core.BadInputException;
import org.upstate.core.recording.ChannelNames;
import org.upstate.core.signal.StreamInfo;

/** Times sync pulses from the sound device back through an amplifier input, which spans both devices' delays. */
public final class Loopback {
    private static final int PULSES = 20;
    private static final double EVERY_S = 0.6;
    /** The clock of the samples needs a few seconds to settle. */
    private static final double LEAD_IN_S = 3;

    private static final double SOONEST_S = -0.02;
    private static final double LATEST_S = 0.4;
    private static final double STEADY_WITHIN_S = 0.003;
    private static final double PLAIN_LEVEL_DB = -20;

    private Loopback() {}

    /** Measures, says what it found, and gives the values for {@code bed.yaml}. */
    public static Map<String, String> measure(Bed bed, Feed feed, String input, Dialogue talk) throws IOException {
        StreamInfo info = feed.info();
        int channel = info.labels()
                .indexOf(ChannelNames.find(input, info.labels())
                        .orElseThrow(() -> new BadInputException(info.name() + ": has no channel " + input + "; it has "
                                + String.join(", ", info.labels()))));
        if (info.rateHz() < SyncPulse.LOWEST_RATE_HZ) {
            throw new BadInputException(info.name() + ": is sampled too slowly to time a pulse; that needs "
                    + HERTZ.format(SyncPulse.LOWEST_RATE_HZ));
        }
        double durationS = LEAD_IN_S + PULSES * EVERY_S + 1;
        float[] uv = new float[(int) Math.ceil(durationS * info.rateHz()) + 1];
        Arrays.fill(uv, Float.NaN);
        Arrivals arrivals = new Arrivals(info.rateHz());
        List<Long> sentNanos;
        SoundCard.Settings night = bed.soundOn(bed.sound().device());
        SoundCard.Settings undelayed = new SoundCard.Settings(night.device(), night.bufferS(), 0, night.loudness());
        double syncLevelDb = bed.wiring().syncLevelDb();
        try (Player player =
                Player.ofSound(undelayed, Double.isNaN(syncLevelDb) ? PLAIN_LEVEL_DB : syncLevelDb, Double.NaN)) {
            talk.say("Sending pulses for " + Math.round(durationS) + " s.");
            FutureTask<List<Long>> pulses = new FutureTask<>(() -> pulse(player));
            new Thread(pulses, "pulses").start();
            feed.listen(durationS, (block, arrivalNanos) -> {
                arrivals.take(block, arrivalNanos);
                for (int frame = 0; frame < block.frames(); frame++) {
                    uv[(int) block.firstSample() + frame] = block.uv()[frame * block.channels() + channel];
                }
            });
            sentNanos = pulses.get();
        } catch (ExecutionException failed) {
            throw new IOException(
                    String.valueOf(Objects.requireNonNullElse(failed.getCause(), failed)
                            .getMessage()),
                    failed);
        } catch (InterruptedException stopped) {
            Thread.currentThread().interrupt();
            throw new InterruptedIOException("stopped");
        }
        if (arrivals.tooFew()) {
            throw new IOException(info.name() + ": stopped sending");
        }
        double[] delaysS = sentNanos.stream()
                .mapToDouble(arrivals::sampleSAt)
                .flatMap(sentS -> SyncPulse.find(uv, info.rateHz(), sentS + SOONEST_S, sentS + LATEST_S).stream()
                        .map(foundS -> foundS - sentS))
                .sorted()
                .toArray();
        return judge(delaysS, sentNanos.size(), arrivals.waitS(0.99), input, talk);
    }

    private static List<Long> pulse(Player player) throws IOException {
        Stimulus silent = Player.cue(Player.tone(1000, 0.02), Double.NEGATIVE_INFINITY);
        List<Long> sentNanos = new ArrayList<>();
        long untilNanos = System.nanoTime() + Math.round((LEAD_IN_S + (PULSES - 0.5) * EVERY_S) * 1e9);
        Player.rest(LEAD_IN_S);
        while (untilNanos - System.nanoTime() > 0) {
            long fromNanos = System.nanoTime();
            sentNanos.add(player.play(silent));
            Player.rest(Math.max(LATEST_S, EVERY_S - (System.nanoTime() - fromNanos) / 1e9));
        }
        return sentNanos;
    }

    private static Map<String, String> judge(double[] delaysS, int sent, double waitS, String input, Dialogue talk)
            throws IOException {
        if (delaysS.length < Math.max(5, sent * 3 / 4)) {
            throw new BadInputException("only " + delaysS.length + " of " + sent + " pulses came back on " + input
                    + "; check the cable from the sound device's right channel, and sync_level in bed.yaml");
        }
        double medianS = delaysS[delaysS.length / 2];
        double spreadS = delaysS[delaysS.length * 3 / 4] - delaysS[delaysS.length / 4];
        talk.say(String.format(
                Locale.ROOT,
                "%d of %d pulses came back, after %.1f ms (from %.1f to %.1f). Samples wait up to %.0f ms for their packet.",
                delaysS.length,
                sent,
                1000 * medianS,
                1000 * delaysS[0],
                1000 * delaysS[delaysS.length - 1],
                1000 * waitS));
        if (spreadS > STEADY_WITHIN_S) {
            throw new IOException(
                    "the delay is too unsteady to be corrected, so nothing is stored; use a wired sound device and close other programs");
        }
        return Map.of(
                "hardware_delay", Math.max(0, Math.round(medianS * 1e4)) / 10.0 + "ms",
                "arrival_wait", Math.round(Math.ceil(waitS * 1e3)) + "ms",
                "sync_input", input);
    }
}
