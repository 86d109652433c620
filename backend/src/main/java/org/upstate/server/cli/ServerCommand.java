package org.upstate.server.cli;

import java.net.InetAddress;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.Callable;
import org.upstate.server.Server;
import org.upstate.server.setup.FirstRun;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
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

    @Mixin
    private TlsOptions tls = new TlsOptions();

    @Mixin
    private LoginOptions logins = new LoginOptions();

    @Override
    public Integer call() throws Exception {
        String url = System.getenv(DATABASE_URL);
        Map<String, Object> properties = new HashMap<>(tls.properties());
        properties.putAll(logins.properties(System.getenv()));
        Server.Settings settings =
                new Server.Settings(host, port, dataDir, url == null || url.isBlank() ? null : url, properties);
        Lifetime lifetime = new Lifetime();
        Server server = lifetime.start(() -> Server.start(settings));
        warning(server.address().getScheme(), InetAddress.getByName(host)).ifPresent(Main::say);
        System.out.println("Upstate is at " + server.address());
        server.bean(FirstRun.class)
                .path()
                .ifPresent(path -> System.out.println("Make the first administrator at " + server.address() + path));
        lifetime.stay();
        return 0;
    }

    static Optional<String> warning(String scheme, InetAddress listening) {
        return scheme.equals("https") || listening.isLoopbackAddress()
                ? Optional.empty()
                : Optional.of(
                        "passwords and EEG cross the network unencrypted; give --tls-cert and --tls-key, unless a proxy in front adds TLS");
    }
}
