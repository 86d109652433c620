package org.upstate.agent.amplifier;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;

/**
 * Numbers an amplifier's samples so that each keeps its time, whatever was lost before it.
 *
 * <p>A packet's lag is its arrival less its last sample's number over the rate. The least lag is the stream's level.
 * Where no counter shows losses, packets that lag far behind the level are held back. If a backlog then catches up,
 * nothing was lost. If it does not, the lag that remains is the length of the gap before them.
 */
final class Timeline {
    /** How fast the level may rise. An amplifier with no crystal can be off by some parts in a thousand. */
    private static final double DRIFT = 1e-2;

    private static final double HOLD_S = 1;

    private final double rateHz;
    private final int blindFrames;
    private final double slackS;
    private final Consumer<Packet> out;
    private final List<Packet> held = new ArrayList<>();
    private boolean started;
    private boolean interrupted;
    private long originNanos;
    private long next;
    private long claimedLost;
    private double levelS;
    private double heldSinceS;
    private double heldLagS;
    private double earlierHeldLagS;

    /**
     * @param blindFrames as for {@link Feed#describe}
     * @param slackS how late a packet may be without suspicion
     */
    Timeline(double rateHz, int blindFrames, double slackS, Consumer<Packet> out) {
        this.rateHz = rateHz;
        this.blindFrames = blindFrames;
        this.slackS = slackS;
        this.out = out;
    }

    void lost(long frames) {
        claimedLost += frames;
    }

    /** The clock alone will say where the next packet belongs. */
    void interrupt() {
        releaseAfterGap();
        interrupted = true;
    }

    void add(Packet packet) {
        if (!started) {
            originNanos = packet.arrivalNanos;
        }
        double nowS = (packet.arrivalNanos - originNanos) / 1e9;
        number(packet, nowS);
        double lagS = nowS - next / rateHz;
        double riseS = held.isEmpty() ? DRIFT * packet.frames / rateHz : 0;
        levelS = started ? Math.min(lagS, levelS + riseS) : lagS;
        started = true;
        if (blindFrames == Feed.COUNTED || lagS - levelS <= slackS) {
            release(0);
            out.accept(packet);
        } else {
            hold(packet, nowS, lagS);
        }
    }

    private void number(Packet packet, double nowS) {
        if (started) {
            long byClock = Math.round((nowS - levelS) * rateHz) - packet.frames - next;
            // A counter that runs far ahead of the clock has started again, or is garbage.
            boolean credible = !interrupted && claimedLost <= Math.max(0, byClock) + rateHz * HOLD_S;
            next += credible ? claimedLost : Math.max(1, byClock);
        }
        interrupted = false;
        claimedLost = 0;
        packet.firstSample = next;
        next += packet.frames;
    }

    private void hold(Packet packet, double nowS, double lagS) {
        if (held.isEmpty()) {
            heldSinceS = nowS;
            heldLagS = lagS;
        }
        held.add(packet);
        heldLagS = Math.min(heldLagS, lagS);
        if (nowS - heldSinceS < HOLD_S / 2) {
            earlierHeldLagS = heldLagS;
        } else if (nowS - heldSinceS >= HOLD_S) {
            boolean catchingUp = heldLagS < earlierHeldLagS - slackS / 2;
            if (catchingUp) {
                heldSinceS = nowS;
                earlierHeldLagS = heldLagS;
            } else {
                releaseAfterGap();
            }
        }
    }

    private void releaseAfterGap() {
        if (!held.isEmpty()) {
            long missing = Math.round((heldLagS - levelS) * rateHz / blindFrames) * blindFrames;
            levelS = heldLagS - missing / rateHz;
            release(missing);
        }
    }

    private void release(long missing) {
        for (Packet packet : held) {
            packet.firstSample += missing;
            out.accept(packet);
        }
        held.clear();
        next += missing;
    }
}
