package org.upstate.agent.preflight;

import static org.upstate.core.protocol.Unit.HERTZ;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;
import org.upstate.core.signal.SampleBlock;
import org.upstate.core.signal.StreamInfo;

/** Judges a few seconds of signal, and the disk, before anyone goes to sleep on them. */
public final class Preflight {
    public static final double DURATION_S = 10;

    /** Ten seconds of ordinary jitter can put the measure out by half of this. */
    private static final double RATE_TOLERANCE = 0.01;
    /** A sample that waits this much beyond the allowance still leaves time to decide. */
    private static final double SLACK_S = 0.01;
    /** Above deep sleep and blinks. */
    private static final double NOISY_UV = 150;

    private static final double MAINS_UV = 20;
    private static final double USUAL_NIGHT_S = 10 * 3600;
    private static final long SPARE_BYTES = 200_000_000;

    /** How much a finding matters. */
    public enum Grade {
        OK,
        /** Worth mending, but the loop does not depend on it. */
        WARN,
        /** The night would lose data or stimuli. */
        FAIL
    }

    /** One line of the report. */
    public record Finding(Grade grade, String subject, String text) {
        @Override
        public String toString() {
            return String.format(Locale.ROOT, "  %-4s  %-8s  %s", grade == Grade.OK ? "ok" : grade, subject, text);
        }
    }

    /**
     * What the night will ask.
     *
     * @param followed the channels that the loop reads
     * @param reference those among them that may be flat, as an amplifier's own reference is
     * @param notEeg a channel to leave out, such as the sync input
     * @param arrivalWaitS how long a sample may wait for its packet
     * @param durationS may be infinite
     */
    public record Demands(
            List<String> followed,
            List<String> reference,
            @Nullable String notEeg,
            double arrivalWaitS,
            double durationS) {}

    private final StreamInfo stream;
    private final Demands demands;
    private final Arrivals arrivals;
    private final List<LeadMeter.Window> windows = new ArrayList<>();
    private final LeadMeter meter;

    public Preflight(StreamInfo stream, Demands demands) {
        this.stream = stream;
        this.demands = demands;
        arrivals = new Arrivals(stream.rateHz());
        meter = new LeadMeter(stream, windows::add);
    }

    public void take(SampleBlock block, long arrivalNanos) {
        arrivals.take(block, arrivalNanos);
        meter.take(block);
    }

    /** Whether samples come at another rate than is claimed, which would put every frequency and forecast out. */
    public boolean rateIsWrong() {
        return !arrivals.tooFew() && !(Math.abs(arrivals.measuredHz() / stream.rateHz() - 1) <= RATE_TOLERANCE);
    }

    /** The report, given what the amplifier itself says is wrong with it. */
    public List<Finding> findings(long freeBytes, @Nullable String trouble) {
        List<Finding> findings = new ArrayList<>();
        findings.add(new Finding(
                Grade.OK, "Channels", stream.channels().size() + "; the loop reads " + some(demands.followed())));
        if (trouble != null) {
            findings.add(new Finding(Grade.FAIL, "Source", trouble));
        }
        if (arrivals.tooFew() || windows.isEmpty()) {
            findings.add(new Finding(Grade.FAIL, "Samples", "too few came without a break to judge anything"));
        } else {
            findings.add(new Finding(
                    rateIsWrong() ? Grade.FAIL : Grade.OK,
                    "Rate",
                    String.format(
                            Locale.ROOT,
                            "%.1f Hz measured, %s claimed",
                            arrivals.measuredHz(),
                            HERTZ.format(stream.rateHz()).replace("Hz", " Hz"))));
            findings.add(arrival());
            findings.addAll(leads());
        }
        findings.add(disk(freeBytes));
        return findings;
    }

    private Finding arrival() {
        double worstS = arrivals.waitS(0.99);
        String text = "samples wait " + Math.round(1000 * arrivals.waitS(0.5)) + " ms, and up to "
                + Math.round(1000 * worstS) + " ms";
        if (arrivals.lostSamples() > 0) {
            return new Finding(
                    Grade.FAIL,
                    "Arrival",
                    text + "; " + arrivals.lostSamples() + " were lost. Check the cable or the radio");
        }
        return worstS <= demands.arrivalWaitS() + SLACK_S
                ? new Finding(Grade.OK, "Arrival", text)
                : new Finding(
                        Grade.FAIL,
                        "Arrival",
                        text
                                + ": so bursty that stimuli would be withheld as late. Shorten the amplifier's packets, or set arrival_wait: "
                                + Math.round(1000 * worstS) + "ms in bed.yaml");
    }

    private List<Finding> leads() {
        Map<String, List<String>> faulty = new TreeMap<>();
        List<String> humming = new ArrayList<>();
        LeadMeter.Reading loudest = new LeadMeter.Reading(null, 0, 0, 0);
        for (int channel = 0; channel < stream.channels().size(); channel++) {
            String label = stream.labels().get(channel);
            if (label.equals(demands.notEeg())) {
                continue;
            }
            LeadMeter.Reading usual = usual(channel);
            String fault = usual.fault() == null && usual.rmsUv() > NOISY_UV ? "noisy" : usual.fault();
            if (fault != null && !(fault.equals("flat") && demands.reference().contains(label))) {
                faulty.computeIfAbsent(fault, any -> new ArrayList<>()).add(label);
            }
            if (usual.mainsUv() > MAINS_UV) {
                humming.add(label);
            }
            loudest = usual.mainsUv() > loudest.mainsUv() ? usual : loudest;
        }
        List<Finding> findings = new ArrayList<>();
        faulty.forEach(
                (fault, labels) -> findings.add(new Finding(grade(labels), "Leads", fault + ": " + some(labels))));
        if (faulty.isEmpty()) {
            findings.add(new Finding(Grade.OK, "Leads", "none is flat, clipped or noisy"));
        }
        String hum = loudest.mainsUv() == 0
                ? "cannot be measured in this signal"
                : String.format(Locale.ROOT, "up to %.0f uV at %.0f Hz", loudest.mainsUv(), loudest.mainsHz());
        findings.add(
                humming.isEmpty()
                        ? new Finding(Grade.OK, "Mains", hum)
                        : new Finding(
                                grade(humming),
                                "Mains",
                                hum + ", on " + some(humming) + ". Check their contact and the ground"));
        return findings;
    }

    /** The middle window by badness, so that one blink or cough condemns no lead. */
    private LeadMeter.Reading usual(int channel) {
        return windows.stream()
                .map(window -> window.leads().get(channel))
                .sorted(Comparator.comparingDouble(
                        reading -> reading.fault() == null ? reading.rmsUv() : Double.POSITIVE_INFINITY))
                .toList()
                .get(windows.size() / 2);
    }

    private Finding disk(long freeBytes) {
        double nightS = Double.isFinite(demands.durationS()) ? demands.durationS() : USUAL_NIGHT_S;
        double neededBytes = nightS * stream.rateHz() * stream.channels().size() * Float.BYTES + SPARE_BYTES;
        return new Finding(
                freeBytes >= neededBytes ? Grade.OK : Grade.FAIL,
                "Disk",
                String.format(
                        Locale.ROOT,
                        "%.1f GB free; %.1f h need %.1f GB",
                        freeBytes / 1e9,
                        nightS / 3600,
                        neededBytes / 1e9));
    }

    private Grade grade(List<String> labels) {
        return Collections.disjoint(labels, demands.followed()) ? Grade.WARN : Grade.FAIL;
    }

    private String some(List<String> labels) {
        List<String> first = labels.stream()
                .sorted(Comparator.comparing(label -> !demands.followed().contains(label)))
                .limit(12)
                .toList();
        return String.join(", ", first)
                + (labels.size() > first.size() ? " and " + (labels.size() - first.size()) + " more" : "");
    }
}
