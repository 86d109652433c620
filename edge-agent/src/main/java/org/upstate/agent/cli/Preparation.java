package org.upstate.agent.cli;

import static org.upstate.core.protocol.Unit.HERTZ;
import static org.upstate.core.protocol.Unit.MILLIAMPERES;
import static org.upstate.core.protocol.Unit.SECONDS;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import org.upstate.agent.console.Dialogue;
import org.upstate.agent.live.Bed;
import org.upstate.agent.live.Rig;
import org.upstate.agent.preflight.Preflight;
import org.upstate.agent.setup.Hearing;
import org.upstate.core.BadInputException;
import org.upstate.core.protocol.Current;
import org.upstate.core.protocol.Protocol;

/**
 * The steps between opening a night's devices and its first sample.
 *
 * @param asks whether a person is at a terminal. Without one, a failed pre-flight is reported and the night goes on
 */
record Preparation(Rig rig, Protocol protocol, Dialogue talk, boolean asks) {
    static boolean fails(List<Preflight.Finding> findings) {
        return findings.stream().anyMatch(finding -> finding.grade() == Preflight.Grade.FAIL);
    }

    /** The last report's lines. */
    List<String> preflight(Path folder) throws IOException {
        while (true) {
            talk.say("Pre-flight:");
            List<Preflight.Finding> findings = rig.preflight(folder);
            List<String> lines =
                    findings.stream().map(Preflight.Finding::toString).toList();
            lines.forEach(talk::say);
            int choice = asks && fails(findings)
                    ? talk.choose("What now?", List.of("Check again", "Start anyway", "Give up"), 0)
                    : 1;
            if (choice == 2) {
                throw new BadInputException("the pre-flight failed, so the night has not started");
            }
            if (choice == 1) {
                return lines;
            }
        }
    }

    void hearing(boolean wanted, Bed bed) throws IOException {
        Hearing hearing = new Hearing(protocol, talk);
        if (wanted && !rig.sounds()) {
            throw new BadInputException("--hearing needs a protocol with sounds, and a sound device to play them");
        }
        if (wanted
                || (asks
                        && rig.sounds()
                        && hearing.isExpected()
                        && talk.yes("Find the hearing thresholds now?", true))) {
            rig.audition(
                    sound -> hearing.measure(sound, bed.wiring().syncLevelDb()).forEach(rig::hear));
        }
    }

    void arm(boolean unattended) throws IOException {
        Current current = protocol.current();
        if (current == null) {
            return;
        }
        if (rig.hasRealOutput() && !asks) {
            throw new BadInputException(
                    protocol.name() + ": gives current, which a person must arm at this bed's terminal");
        }
        if (!unattended) {
            String peak = MILLIAMPERES.format(current.peakMa());
            if (rig.startsByPulse()) {
                talk.say("Each pulse must start exactly this on the stimulator, which a pause cannot cut short: " + peak
                        + " peak, " + programme(current.shape()) + ".");
            }
            talk.say(protocol.name() + " gives up to " + peak + " from " + String.join(", ", current.anodes()) + " to "
                    + String.join(", ", current.cathodes()) + ". Check the electrodes, then type ARM and Enter.");
            String typed = talk.keys().readLine();
            if (typed == null || !typed.strip().equalsIgnoreCase("ARM")) {
                throw new BadInputException(
                        protocol.name() + ": the current was not armed, so the night has not started");
            }
        }
        rig.arm();
    }

    private static String programme(Current.Shape shape) {
        if (shape instanceof Current.Alternating sine) {
            return sine.cycles() + " cycles of " + HERTZ.format(sine.frequencyHz()) + ", from zero upwards";
        }
        Current.Direct direct = (Current.Direct) shape;
        return "direct, for " + SECONDS.format(direct.durationS()) + " with ramps of " + SECONDS.format(direct.rampS());
    }
}
