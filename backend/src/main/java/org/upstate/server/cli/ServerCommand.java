package org.upstate.server.cli;

import java.nio.file.Path;
import java.util.concurrent.Callable;
import org.upstate.server.Server;
import org.upstate.server.setup.FirstRun;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

@Command(
        name = "server",
        description = "Runs the server until it is stopped.",
        footer = {
            "%nPostgreSQL is embedded. To use another, set " + ServerCommand.DATABASE_URL + " to",
            "jdbc:postgresql://HOST:5432/DATABASE?user=NAME&password=SECRET"
        })
final class ServerCommand implements Callable<Integer> {
    static final String DATABASE_URL = "UPSTATE_DATABASE_URL";

    @Option(names = "--port", paramLabel = "N", description = "The port (default 8080); 0 takes a free one.")
    private int port = 8080;

    @Option(
            names = "--host",
            paramLabel = "ADDRESS",
            description = "The address to listen on (default 127.0.0.1); 0.0.0.0 is every one.")
    private String host = "127.0.0.1";

    @Option(
            names = "--data-dir",
            paramLabel = "DIR",
            description = "Where the database and the recordings are kept (default upstate-data).")
    private Path dataDir = Path.of("upstate-data");

    @Override
    public Integer call() throws Exception {
        String url = System.getenv(DATABASE_URL);
        Server.Settings settings = new Server.Settings(host, port, dataDir, url == null || url.isBlank() ? null : url);
        Lifetime lifetime = new Lifetime();
        Server server = lifetime.start(() -> Server.start(settings));
        System.out.println("Upstate is at " + server.address());
        server.bean(FirstRun.class)
                .path()
                .ifPresent(path -> System.out.println("Make the first administrator at " + server.address() + path));
        lifetime.stay();
        return 0;
    }
}
