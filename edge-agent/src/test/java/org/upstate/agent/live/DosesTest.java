package org.upstate.agent.live;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.upstate.agent.journal.Journal;
import org.upstate.core.link.SessionInfo;
import org.upstate.core.protocol.Presets;
import org.upstate.core.protocol.Protocol;
import org.upstate.core.recording.Event;

class DosesTest {
    private static final UUID BOOKING = new UUID(1, 2);
    private static final Event CUE = Event.at(Event.CUE, 1, "up", null);
    private static final Event BURST =
            new Event(Event.BURST, 9, 5, 9, 9, "up", null, null, Map.of(Event.CHARGE_MC, 2.0));

    @TempDir
    Path home;

    private final List<String> warnings = new ArrayList<>();

    @Test
    void aSecondRunGetsWhatIsLeftOfTheProtocolsLimits() throws IOException {
        Doses doses = doses("{stimuli: 10, current_time: 20s, charge: 7mC}");
        doses.note(night("first", CUE, CUE, BURST));

        var left = doses.leftOf(Bed.read(home), warnings::add).ceilings();

        assertThat(left.stimuli()).isEqualTo(7);
        assertThat(left.currentS()).isEqualTo(15);
        assertThat(left.chargeMc()).isEqualTo(5);
    }

    @Test
    void theBedsCeilingCountsWhenItIsLowerAndAContinuedRunCountsItself() throws IOException {
        Files.writeString(Bed.fileIn(home), "most_stimuli: 4\n");
        Doses doses = doses("{stimuli: 10}");
        doses.note(night("first", CUE));
        Path continued = night("second", CUE, CUE);
        doses.note(continued);

        assertThat(doses.leftOf(Bed.read(home), continued, warnings::add)
                        .ceilings()
                        .stimuli())
                .isEqualTo(3);
    }

    @Test
    void anEarlierRunThatHasGoneLeavesNoCurrent() throws IOException {
        Doses doses = doses("{current_time: 20s}");
        doses.note(home.resolve("moved"));

        assertThat(doses.leftOf(Bed.read(home), warnings::add).ceilings().currentS())
                .isZero();
        assertThat(warnings).anyMatch(warning -> warning.contains("no more current"));
    }

    private Doses doses(String stop) {
        Protocol protocol = Protocol.parse("test", Presets.text("so-up") + "\nstop: " + stop + "\n");
        return new Doses(home, new Plan(protocol, BOOKING, false, 1, "simulated:", null, null, 60, null));
    }

    private Path night(String name, Event... events) throws IOException {
        Path folder = Files.createDirectory(home.resolve(name));
        SessionInfo info = new SessionInfo(
                UUID.randomUUID(), BOOKING, Instant.EPOCH, "test", true, "so-up", "ab", 250, List.of("Fz"), List.of());
        try (Journal journal = new Journal(folder, info)) {
            for (Event event : events) {
                journal.append(event);
            }
        }
        return folder;
    }
}
