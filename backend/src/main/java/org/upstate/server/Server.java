package org.upstate.server;

import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.ServerSocket;
import java.net.URI;
import java.net.UnknownHostException;
import java.nio.file.Path;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.springframework.boot.SpringApplication;
import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.context.support.GenericApplicationContext;
import org.springframework.core.env.MapPropertySource;
import org.upstate.core.BadInputException;
import org.upstate.server.database.DataFolder;
import org.upstate.server.database.Database;
import org.upstate.server.database.SchemaVersion;
import org.upstate.server.replica.Roll;
import org.upstate.server.storage.RecordingStore;

/** A running server. */
public final class Server implements AutoCloseable {
    /**
     * How to run.
     *
     * @param port 0 takes any free one
     * @param databaseUrl the JDBC URL of an outside PostgreSQL; null for the embedded one
     * @param properties further Spring properties, such as those for TLS
     */
    public record Settings(
            String host, int port, Path dataDir, @Nullable String databaseUrl, Map<String, Object> properties) {
        public Settings(String host, int port, Path dataDir, @Nullable String databaseUrl) {
            this(host, port, dataDir, databaseUrl, Map.of());
        }
    }

    private final Settings settings;
    private final DataFolder folder;
    private final Database database;
    private final ConfigurableApplicationContext context;

    private Server(Settings settings, DataFolder folder, Database database, RecordingStore store) {
        this.settings = settings;
        this.folder = folder;
        this.database = database;
        Map<String, Object> properties = Map.of(
                "server.address", settings.host(),
                "server.port", settings.port(),
                "spring.datasource.url", database.url());
        SpringApplication application = new SpringApplication(ServerApplication.class);
        application.addInitializers(created -> created.getEnvironment()
                .getPropertySources()
                .addFirst(new MapPropertySource("options", settings.properties())));
        application.setRegisterShutdownHook(false);
        application.addInitializers(created ->
                created.getEnvironment().getPropertySources().addFirst(new MapPropertySource("settings", properties)));
        application.addInitializers(
                (GenericApplicationContext created) -> created.registerBean(RecordingStore.class, () -> store));
        context = application.run();
    }

    /** Returns once the server answers. */
    public static Server start(Settings settings) throws IOException {
        DataFolder folder = DataFolder.claim(settings.dataDir());
        Database database = null;
        try {
            requireFreePort(settings);
            String url = settings.databaseUrl();
            database = url == null ? Database.embedded(folder) : Database.outside(url);
            SchemaVersion.requireKnown(database.url());
            RecordingStore store = RecordingStore.open(System.getenv(), settings.dataDir());
            Roll.requireSameStore(database.url(), store);
            return new Server(settings, folder, database, store);
        } catch (IOException | RuntimeException e) {
            if (database != null) {
                database.close();
            }
            folder.close();
            throw e;
        }
    }

    private static void requireFreePort(Settings settings) {
        if (settings.port() < 0 || settings.port() > 65535) {
            throw new BadInputException("--port " + settings.port() + ": a port is a number from 0 to 65535");
        }
        try (ServerSocket probe = new ServerSocket()) {
            probe.bind(new InetSocketAddress(InetAddress.getByName(settings.host()), settings.port()));
        } catch (UnknownHostException e) {
            throw new BadInputException("--host " + settings.host() + ": no such address", e);
        } catch (IOException e) {
            throw new BadInputException(
                    "cannot listen on port " + settings.port() + " of " + settings.host() + ": " + e.getMessage()
                            + "; choose another with --port",
                    e);
        }
    }

    /** Where this machine reaches the server. */
    public URI address() {
        String host = settings.host().equals("0.0.0.0") ? "127.0.0.1" : settings.host();
        String port = context.getEnvironment().getRequiredProperty("local.server.port");
        String scheme = settings.properties().containsKey("server.ssl.certificate") ? "https://" : "http://";
        return URI.create(scheme + (host.contains(":") ? "[" + host + "]" : host) + ":" + port);
    }

    public <T> T bean(Class<T> type) {
        return context.getBean(type);
    }

    @Override
    public void close() throws IOException {
        try (folder;
                database) {
            context.close();
        }
    }
}
