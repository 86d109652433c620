package org.upstate.core.decoding;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.time.LocalDateTime;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.function.DoubleUnaryOperator;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.upstate.core.decoding.Reactivation.Participant;
import org.upstate.core.recording.EdfWriter;
import org.upstate.core.recording.Event;
import org.upstate.core.recording.Hypnogram;
import org.upstate.core.recording.Recording;
import org.upstate.core.recording.Stage;
import org.upstate.core.report.Measure;
import org.upstate.core.report.Report;
import org.upstate.core.signal.SampleBlock;
import org.upstate.core.signal.StreamInfo;

/** Each follow-up analysis must find its own effect, planted in white noise on three channels. */
class FollowUpsTest {
    private static final int RATE_HZ = 100;
    private static final int APART_S = 4;
    private static final int SLEEPERS = 8;
    private static final DecodingOptions OPTIONS = new DecodingOptions(
            List.of("left", "right"), List.of("C3", "C4"), 0, 30, RATE_HZ, 0.04, false, false, true);
    private static final Reactivation.Settings SETTINGS = new Reactivation.Settings(0.7, 200, 256, 1);

    @TempDir
    static Path folder;

    private static List<Participant> study = List.of();
    private static Report nrem;

    /** One trial's stretch of Fz, C3 and C4. */
    private record Cue(List<float[]> uv, int onset, boolean right, double shareOfNight, SplittableRandom random) {
        void add(int channel, double fromS, double toS, DoubleUnaryOperator wave) {
            for (long at = Math.round(fromS * RATE_HZ); at < Math.round(toS * RATE_HZ); at++) {
                uv.get(channel)[onset + (int) at] += (float) wave.applyAsDouble((double) at / RATE_HZ);
            }
        }

        void rhythm(int channel, double fromS, double toS, double hz, double peakUv) {
            add(channel, fromS, toS, s -> peakUv * Math.sin(2 * Math.PI * hz * s + onset));
        }

        void pattern(double fromS, double toS, double peakUv) {
            add(1, fromS, toS, s -> right ? -peakUv : peakUv);
            add(2, fromS, toS, s -> right ? peakUv : -peakUv);
        }
    }

    private interface Plant {
        void in(Cue cue);
    }

    /** Reactivation comes twice or not at all, never after a spindle, less late in the night, and more in later sleepers. */
    @BeforeAll
    static void plantInSlowWaveSleep() {
        study = study(200, sleeper -> cue -> {
            double strength = (sleeper + 3.0) / (SLEEPERS + 2);
            cue.rhythm(1, 0.05, 0.35, 13, 8 * strength);
            if (cue.random.nextInt(4) == 0) {
                cue.rhythm(0, -1.4, -0.5, 14, 25);
            } else if (cue.random.nextDouble() < strength * (cue.shareOfNight < 0.5 ? 1 : 0.4)) {
                cue.pattern(0.3, 0.7, 6);
                cue.pattern(1.05, 1.45, 5);
            }
        });
        nrem = Reactivation.wakeToSleep(study, OPTIONS, SETTINGS);
    }

    @Test
    void findsThatASpindleBeforeTheCueHinders() {
        assertThat(value(nrem, "spindle")).isGreaterThan(0.1);
        assertThat(value(nrem, "spindle_p")).isLessThan(0.05);
        assertThat(value(nrem, "phase_p")).as("not planted").isGreaterThan(0.05);
    }

    @Test
    void findsRecurrence() {
        assertThat(value(nrem, "recurrence_difference")).isGreaterThan(0.02);
        assertThat(value(nrem, "recurrence_difference_p")).isLessThan(0.05);
    }

    @Test
    void findsLateralisedSigmaAndTheLinkWithBehaviour() {
        assertThat(value(nrem, "lateralised_sigma")).isGreaterThan(50);
        for (String name : List.of("lateralised_sigma", "behaviour")) {
            assertThat(value(nrem, name + "_rho")).as(name).isGreaterThan(0.7);
            assertThat(value(nrem, name + "_p")).as(name).isLessThan(0.05);
        }
    }

    @Test
    void findsTheDeclineOverTheNight() {
        List<Double> course = nrem.figures().stream()
                .filter(figure -> figure.id().equals("course"))
                .findFirst()
                .orElseThrow()
                .series()
                .get(0)
                .values();

        assertThat(course.get(0) - course.get(course.size() - 1)).isCloseTo(0.15, within(0.07));
    }

    @Test
    void testsAgainstChanceWithNoAdaptationNight() {
        Report report = Reactivation.wakeToSleep(uncontrolled(study.subList(2, SLEEPERS)), OPTIONS, SETTINGS);

        for (String test : List.of("experimental_p", "map_experimental_p", "window_p", "spindle_p")) {
            assertThat(value(report, test)).as(test).isLessThan(0.05);
        }
        assertThat(report.measures())
                .extracting(Measure::name)
                .noneMatch(name -> name.matches(".*(adaptation|difference).*"));
        assertThat(report.notices()).anyMatch(notice -> notice.text().contains("against chance"));
        List<Participant> mixed = Stream.concat(
                        study.subList(0, 2).stream(), uncontrolled(study.subList(2, 3)).stream())
                .toList();
        assertThatThrownBy(() -> Reactivation.wakeToSleep(mixed, OPTIONS, SETTINGS))
                .hasMessageContaining("p2 has no adaptation night");
    }

    @Test
    void findsThatOnlyHighThetaTrialsReactivateFourTimesAsFast() {
        Report rem = Reactivation.sleepToWake(inRem(0.1), OPTIONS, SETTINGS);

        assertThat(value(rem, "high_theta_p")).isLessThan(0.05);
        assertThat(value(rem, "low_theta_p")).isGreaterThan(0.05);
        assertThat(value(rem, "compression")).isCloseTo(4, within(1.0));
    }

    @Test
    void findsNoCompressionInReactivationThatLastsAsLongAsInWake() {
        Report rem = Reactivation.sleepToWake(uncontrolled(inRem(0.4)), OPTIONS, SETTINGS);

        assertThat(value(rem, "compression")).isCloseTo(1, within(0.2));
    }

    @Test
    void keepsTheCuesOfTheWantedStagesAndThoseThatAreUnscored() {
        Hypnogram scored = new Hypnogram(List.of(
                new Hypnogram.Span(0, 42, Stage.W),
                new Hypnogram.Span(42, 120, Stage.N2),
                new Hypnogram.Span(162, 120, Stage.R)));
        Function<Set<Stage>, Trials> in =
                stages -> cut("staged", 80, cue -> {}, new Sleep(scored, stages, Sleep.UNKNOWN.followed()));

        assertThat(in.apply(Sleep.usualStages(false)).origin.notes())
                .contains("Cues left out as not in N2 or N3: 39", "Cues kept though their stage is unscored: 11");
        assertThat(in.apply(Sleep.usualStages(true)).count()).isEqualTo(41);
        assertThatThrownBy(() -> in.apply(Set.of(Stage.N3)))
                .hasMessageContaining("staged: too few trials: only 11 of its 80 cues fall in N3");
    }

    /** Theta comes with every second pair of cues, and the pattern only with it. */
    private static List<Participant> inRem(double lastsS) {
        return study(80, sleeper -> cue -> {
            if (cue.onset / (2 * APART_S * RATE_HZ) % 2 == 0) {
                cue.rhythm(1, 0, 1.5, 6, 10);
                cue.rhythm(2, 0, 1.5, 6, 10);
                cue.pattern(0.8, 0.8 + lastsS, 6);
            }
        });
    }

    private static List<Participant> study(int cues, Function<Integer, Plant> night) {
        return IntStream.range(0, SLEEPERS)
                .mapToObj(i -> new Participant(
                        "p" + i,
                        cut("wake" + i, 80, cue -> cue.pattern(0.6, 1, 2), Sleep.UNKNOWN),
                        cut("experimental" + i, cues, night.apply(i), Sleep.UNKNOWN),
                        cut("adaptation" + i, cues, cue -> {}, Sleep.UNKNOWN),
                        (double) i))
                .toList();
    }

    private static List<Participant> uncontrolled(List<Participant> all) {
        return all.stream()
                .map(one -> new Participant(one.id(), one.wake(), one.experimental(), null, null))
                .toList();
    }

    private static Trials cut(String name, int cues, Plant plant, Sleep sleep) {
        SplittableRandom random = new SplittableRandom(name.hashCode());
        int samples = (cues + 3) * APART_S * RATE_HZ;
        List<float[]> uv = Stream.generate(() -> Series.floats(samples, at -> random.nextGaussian(0, 5)))
                .limit(3)
                .toList();
        List<Event> events = new ArrayList<>();
        for (int i = 0; i < cues; i++) {
            Cue cue = new Cue(uv, (i + 2) * APART_S * RATE_HZ, random.nextBoolean(), (double) i / cues, random);
            plant.in(cue);
            events.add(Event.at(cue.right ? "right" : "left", (i + 2) * APART_S, null, null));
        }
        try (Recording recording = Recording.open(write(name, uv))) {
            return name.startsWith("wake")
                    ? Trials.cut(name, recording, events, 0.4, 1.2, OPTIONS)
                    : Trials.ofNight(name, recording, events, 0, 1.5, OPTIONS, sleep);
        } catch (IOException error) {
            throw new UncheckedIOException(error);
        }
    }

    private static Path write(String name, List<float[]> uv) throws IOException {
        Path file = folder.resolve(name + ".edf");
        SampleBlock block = new SampleBlock(uv.size(), uv.get(0).length);
        for (int at = 0; at < block.uv().length; at++) {
            block.uv()[at] = uv.get(at % uv.size())[at / uv.size()];
        }
        block.holds(0, uv.get(0).length);
        StreamInfo info = new StreamInfo(
                name,
                RATE_HZ,
                Stream.of("Fz", "C3", "C4").map(StreamInfo.Channel::named).toList());
        try (EdfWriter edf = new EdfWriter(file, info, LocalDateTime.of(2026, 1, 1, 23, 0), "", 200)) {
            edf.write(block);
        }
        return file;
    }

    private static double value(Report of, String name) {
        return of.value(name, null).orElseThrow();
    }
}
