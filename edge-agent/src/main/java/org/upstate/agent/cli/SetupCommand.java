package org.upstate.agent.cli;

import java.io.IOException;
import java.util.concurrent.Callable;
import org.upstate.agent.device.SerialPorts;
import org.upstate.agent.output.Devices;
import org.upstate.agent.setup.Interview;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Spec;

@Command(name = "setup", description = "Asks what this bed is made of, and writes its bed.yaml.")
final class SetupCommand implements Callable<Integer> {
    @Mixin
    HomeOption home;

    @Spec
    CommandSpec spec;

    @Override
    public Integer call() throws IOException {
        new Interview(home.folder, new Interview.Computer(SerialPorts.list(), Devices.names()), Keyboard.of(spec))
                .run();
        return 0;
    }
}
