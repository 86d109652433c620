package org.upstate.agent.loop;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.upstate.agent.stimulus.Ceilings;
import org.upstate.core.recording.Event;

/** The technician's commands, and a night that is taken up after a crash. */
class SteeringTest {
    private static final String REPLAY = "shimizu-2018-awake";
    private static final Eeg ALIVE = (channel, timeS) -> 20 * Math.sin(2 * Math.PI * 9 * timeS);

    @Test
    void volumeAndThresholdsChangeLevelsUnderTheCeiling() {
        Night night = new Night(REPLAY, "conditions.awake.interval=10s", "volume.above_threshold=2dB");
        night.ceilings = new Ceilings(48, 6, 2, 100, 0, 0);
        night.at(5, it -> it.loop.changeVolume(-2))
                .at(15, it -> it.loop.hear("cue-3", 30))
                .at(25, it -> it.loop.changeVolume(6))
                .run(50, ALIVE);
        assertThat(night.values(Event.CUE, "level_db")).containsExactly(45.0, 43.0, 30.0, 36.0, 42.0);

        night.loop.hear("cue-3", 60);
        assertThatThrownBy(() -> night.loop.changeVolume(1)).hasMessageContaining("the ceiling is 48dB");
    }

    @Test
    void aSpareChannelOpensTheGateThatALostLeadClosed() {
        Night night = new Night(REPLAY).channels("Fpz Fp1 O1");
        night.at(20.02, it -> assertThat(it.loop.useSpare("FP1", "fpz")).isEqualTo("Fp1 for Fpz"))
                .at(40, it -> it.loop.useSpare("Fpz", "Fpz"))
                .run(60, (channel, timeS) -> channel.equals("Fpz") && timeS > 10 ? 0 : ALIVE.uv(channel, timeS));
        assertThat(Stream.of(9, 19, 21, 23, 59)
                        .map(timeS -> night.verdictAt(timeS).reason()))
                .containsExactly(null, "flat", "warming_up", null, "flat");
        assertThat(night.loop.spares()).isEmpty();
        assertThatThrownBy(() -> night.loop.useSpare("Fp1", "O1")).hasMessageContaining("does not read O1");
    }

    @Test
    void aContinuedNightPlaysEachItemAsOftenAsAWholeOne() {
        for (String order : List.of("listed", "shuffled")) {
            String[] settings = {
                "conditions.awake.order=" + order,
                "conditions.awake.rounds=2",
                "schedule.spacing=1s",
                "conditions.awake.interval=1-2s"
            };
            Night first = new Night(REPLAY, settings)
                    .at(3, it -> it.loop.changeVolume(-3))
                    .run(40, ALIVE);
            Night second = continued(first, new Night(REPLAY, settings), 40, 60).run(200, ALIVE);

            assertThat(first.items()).hasSizeBetween(19, 35);
            assertThat(Stream.concat(first.items().stream(), second.items().stream())
                            .collect(Collectors.groupingBy(item -> item, Collectors.counting())))
                    .hasSize(18)
                    .allSatisfy((item, count) -> assertThat(count).isEqualTo(2));
            assertThat(second.values(Event.CUE, "level_db")).containsOnly(42.0);
            assertThat(second.of(Event.GAP)).containsExactly(Event.span(Event.GAP, 40, 20, 60));
            assertThat(second.reasons(Event.STOP)).containsExactly("finished");
        }
    }

    @Test
    void aContinuedNightGetsOnlyWhatIsLeftOfItsDoseAndStaysStopped() {
        String[] settings = {"gate.stable_for=0s", "signals.eeg.mean_of=[Cz]", "stop.charge=50mC"};
        Eeg slow = (channel, timeS) -> 80 * Math.sin(2 * Math.PI * 0.8 * timeS);
        Night whole = new Night("jones-2018", settings).run(400, slow);
        Night first = new Night("jones-2018", settings).run(50, slow);
        Night second =
                continued(first, new Night("jones-2018", settings), 50, 70).run(400, slow);

        assertThat(first.stimuli).isNotEmpty();
        assertThat(second.stimuli).isNotEmpty().hasSize(whole.stimuli.size() - first.stimuli.size());
        assertThat(continued(whole, new Night("jones-2018", settings), 400, 410).run(500, slow).stimuli)
                .isEmpty();
    }

    @Test
    void aHaltEndsStimulationAndNoResumeLiftsIt() {
        Night night = new Night(REPLAY)
                .at(20, it -> it.loop.halt(Reason.FORBIDDEN))
                .at(25, it -> it.loop.pause(false))
                .run(60, ALIVE);
        assertThat(night.onsetsIn(0, 20)).isNotEmpty();
        assertThat(night.onsetsIn(20.1, 60)).isEmpty();
        assertThat(night.reasons(Event.STOP)).containsExactly("forbidden");
    }

    private static Night continued(Night first, Night second, double recordedS, double fromS) {
        second.seed = 2;
        second.loseSamples(fromS);
        return second.at(0, it -> it.loop.resume(first.events, Math.round(recordedS * it.rateHz)));
    }
}
