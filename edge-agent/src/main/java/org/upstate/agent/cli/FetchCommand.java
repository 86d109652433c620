package org.upstate.agent.cli;

import java.io.IOException;
import java.time.Instant;
import java.util.concurrent.Callable;
import org.upstate.agent.live.Bed;
import org.upstate.agent.uplink.Diary;
import org.upstate.agent.uplink.Server;
import org.upstate.core.link.Agenda;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Spec;

@Command(
        name = "fetch",
        description = "Takes this bed's coming bookings and their sounds, so that they can start offline.")
final class FetchCommand implements Callable<Integer> {
    @Mixin
    HomeOption home;

    @Spec
    CommandSpec spec;

    @Override
    public Integer call() throws IOException {
        Server server = home.server();
        Agenda agenda =
                new Diary(home.folder, server).fetch(Bed.read(home.folder).calibration());
        new BookingMenu(server.bed(), agenda, spec.commandLine().getOut()).show(Instant.now());
        return 0;
    }
}
