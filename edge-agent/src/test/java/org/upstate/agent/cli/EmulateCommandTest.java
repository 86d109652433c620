package org.upstate.agent.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.upstate.agent.cli.Ran.upstate;

import java.io.IOException;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.upstate.agent.device.Peer;

class EmulateCommandTest {
    @TempDir
    Path folder;

    @Test
    void aRecordingIsServedToItsEndUnderAnAddressThatHoldsItsSettings() {
        Path file = folder.resolve("second.edf");
        upstate("simulate", "--out", file, "--minutes", 0.02).succeeded();
        assertThat(upstate("emulate", "NIC", "--port", 0, "--source", file, "--channels", "cz,Oz")
                        .succeeded())
                .matches("nic://127.0.0.1:\\d+\\?rate=250&channels=2&labels=Cz,Oz&marker=yes&stamp=ms\\R");
        upstate("emulate", "rda", "--port", 0, "--source", file, "--channels", "T7")
                .refused("has no channel T7; it has Fz");
    }

    @Test
    void mistakesAreNamed() throws IOException {
        upstate("emulate", "egi").refused("cannot emulate egi; allowed: rda, biosemi");
        upstate("emulate", "rda", "--port", 0, "--jitter-ms", -1).refused("the jitter cannot be");
        upstate("emulate", "rda", "--port", 0, "--source", folder.resolve("none.edf"))
                .refused("no such file");
        try (Peer other = new Peer()) {
            upstate("emulate", "rda", "--port", other.port()).refused("is taken");
        }
    }
}
