package org.upstate.server.cli;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import org.springframework.util.FileSystemUtils;
import org.upstate.core.BadInputException;
import org.upstate.server.Server;
import org.upstate.server.demo.Demo;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

@Command(
        name = "demo",
        description = "Runs the server on this machine alone, with a sample study and agents on simulated sleepers.")
final class DemoCommand implements Callable<Integer> {
    @Option(names = "--port", paramLabel = "N", description = "The port (default 8080); 0 takes a free one.")
    private int port = 8080;

    @Option(
            names = "--data-dir",
            paramLabel = "DIR",
            description = "Keep the demo's data here. By default it is deleted at the end.")
    private @Nullable Path dataDir;

    @Option(
            names = "--recording",
            paramLabel = "FILE",
            description = "Play this EDF, BDF or BrainVision recording on one bed, in place of the simulated sleepers.")
    private @Nullable Path recording;

    @Option(
            names = "--channel",
            paramLabel = "NAME",
            description = "The recording's channel to follow (default: the protocol's, or the only one).")
    private @Nullable String channel;

    @Option(names = "--speed", paramLabel = "N", description = "Run the live beds at N times real time (default 1).")
    private double speed = 1;

    @Override
    public Integer call() throws Exception {
        if (!(speed > 0 && Double.isFinite(speed))) {
            throw new BadInputException("--speed " + speed + ": must be a number above 0");
        }
        if (recording == null && channel != null) {
            throw new BadInputException("--channel names a channel of the --recording, and there is none");
        }
        String followed = recording == null ? null : Demo.channelOf(recording, channel);
        Path agentJar = agentJar();
        Lifetime lifetime = new Lifetime();
        Path folder = dataDir != null ? dataDir : temporaryFolder(lifetime);
        Demo.claim(folder);
        Server server = lifetime.start(() -> Server.start(new Server.Settings("127.0.0.1", port, folder, null)));
        Demo demo = lifetime.start(() -> new Demo(server, folder, agentJar, Main::say));
        Map<String, String> logins = demo.prepare();
        String taskLink = demo.taskLink();
        if (recording == null) {
            demo.simulate(speed);
            demo.finishAStudy();
        } else {
            demo.play(recording, followed, speed);
        }
        System.out.println("Upstate is at " + server.address());
        logins.forEach((username, password) -> System.out.printf("  login %-13s password %s%n", username, password));
        System.out.println("  Be a participant, with no login: " + taskLink);
        System.out.println("Ctrl-C stops it.");
        lifetime.stay();
        return 0;
    }

    private static Path agentJar() {
        String jar = System.getProperty("upstate.agent.jar");
        if (jar == null || !Files.isRegularFile(Path.of(jar))) {
            throw new BadInputException(
                    "the demo needs the agent: run ./upstate demo, or name its jar with -Dupstate.agent.jar=PATH");
        }
        return Path.of(jar);
    }

    private static Path temporaryFolder(Lifetime lifetime) throws Exception {
        Path folder = Files.createTempDirectory("upstate-demo");
        lifetime.<AutoCloseable>start(() -> () -> FileSystemUtils.deleteRecursively(folder));
        return folder;
    }
}
