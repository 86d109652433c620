package org.upstate.agent.cli;

import java.io.IOException;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import org.upstate.agent.amplifier.Amplifiers;
import org.upstate.agent.console.Dialogue;
import org.upstate.agent.live.Bed;
import org.upstate.agent.live.BedFile;
import org.upstate.agent.live.Feed;
import org.upstate.agent.setup.Loopback;
import org.upstate.agent.setup.Meters;
import org.upstate.core.BadInputException;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

@Command(
        name = "calibrate",
        description = "Measures this bed's latency, sound level or current, and stores it in bed.yaml.")
final class BedCalibrateCommand implements Callable<Integer> {
    enum What {
        LATENCY,
        LEVEL,
        CURRENT
    }

    @Parameters(
            paramLabel = "latency|level|current",
            description = {
                "latency: times pulses from the sound device's right channel through an amplifier input.",
                "level: plays a tone for a sound level meter.",
                "current: drives the stimulator's analog input into a resistor."
            })
    What what;

    @Mixin
    HomeOption home;

    @Option(
            names = "--input",
            paramLabel = "CHANNEL",
            description = "For latency: the amplifier's input (default: sync_input in bed.yaml).")
    @Nullable
    String input;

    @Spec
    CommandSpec spec;

    @Override
    public Integer call() throws IOException {
        Bed bed = Bed.read(home.folder);
        Dialogue talk = Keyboard.of(spec);
        Map<String, String> values = new TreeMap<>(
                switch (what) {
                    case LATENCY -> latency(bed, talk);
                    case LEVEL -> Meters.level(bed, talk);
                    case CURRENT -> Meters.current(bed, talk);
                });
        BedFile.edit(home.folder, values).save();
        values.forEach((key, value) -> spec.commandLine().getOut().println(key + ": " + value));
        talk.say("Stored in " + Bed.fileIn(home.folder) + ".");
        return 0;
    }

    private Map<String, String> latency(Bed bed, Dialogue talk) throws IOException {
        String source = bed.source();
        String channel = input == null ? bed.wiring().syncInput() : input;
        if (source == null || !Amplifiers.knows(source)) {
            throw new BadInputException(
                    Bed.fileIn(home.folder) + ": names no amplifier as its source; run upstate agent setup");
        }
        if (channel == null) {
            throw new BadInputException(
                    "wire the sound device's right channel to an amplifier input, and name that with --input");
        }
        try (Feed feed = Feed.open(source, bed.wiring(), talk::say)) {
            return Loopback.measure(bed, feed, channel, talk);
        }
    }
}
