package org.upstate.server.testing;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Map;
import java.util.UUID;
import java.util.concurrent.atomic.AtomicInteger;
import org.awaitility.Awaitility;
import org.awaitility.core.ConditionFactory;
import org.springframework.core.env.Environment;
import org.springframework.jdbc.core.simple.JdbcClient;
import org.springframework.util.FileSystemUtils;
import org.upstate.server.Server;
import org.upstate.server.access.Accounts;
import org.upstate.server.access.ApiTokens;
import org.upstate.server.access.Grant;
import org.upstate.server.access.Role;
import org.upstate.server.access.Viewer;
import org.upstate.server.bed.Beds;
import org.upstate.server.schedule.Bookings;
import org.upstate.server.study.Designs;
import org.upstate.server.study.Studies;

/** A site and a study of a test's own, on the one server that all tests share. */
public final class Lab {
    public static final String PASSWORD = "a password for tests";

    private static final AtomicInteger NUMBERS = new AtomicInteger();
    private static final Server SERVER = start();
    private static final Viewer ADMINISTRATOR = bean(Accounts.class).addFirstAdministrator("admin", PASSWORD);

    public final UUID site = bean(Studies.class)
            .addSite(ADMINISTRATOR, unique("Site"), "Europe/Brussels")
            .id();
    public final UUID study = newStudy();

    public Lab() {
        bean(Designs.class).recruitAt(ADMINISTRATOR, study, site, 20);
    }

    private static Server start() {
        try {
            Path folder = Files.createTempDirectory("upstate-test");
            Server server = Server.start(new Server.Settings("127.0.0.1", 0, folder, null));
            Runtime.getRuntime().addShutdownHook(new Thread(() -> {
                try {
                    server.close();
                    FileSystemUtils.deleteRecursively(folder);
                } catch (IOException e) {
                    throw new UncheckedIOException(e);
                }
            }));
            return server;
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    public static <T> T bean(Class<T> type) {
        return SERVER.bean(type);
    }

    public static String databaseUrl() {
        return bean(Environment.class).getRequiredProperty("spring.datasource.url");
    }

    /** The URL of a new database beside the shared one. */
    public static String emptyDatabase() {
        String name = "own_" + UUID.randomUUID().toString().replace("-", "");
        // Its owner is no superuser, as on a managed PostgreSQL.
        bean(JdbcClient.class)
                .sql("create role " + name + " login password 'owner'")
                .update();
        bean(JdbcClient.class).sql("create database " + name + " owner " + name).update();
        return databaseUrl().replaceFirst("/postgres\\?.*", "/" + name + "?user=" + name + "&password=owner");
    }

    public static Http anonymous() {
        return new Http(SERVER.address(), Map.of());
    }

    public static Http admin() {
        return byToken("admin");
    }

    public static UUID newStudy() {
        return bean(Studies.class).addStudy(ADMINISTRATOR, unique("Study")).id();
    }

    /** Waits on a condition, for far longer than it should ever take. */
    public static ConditionFactory eventually() {
        return Awaitility.await().atMost(Duration.ofMinutes(2)).pollInSameThread();
    }

    /** The name of a new account with this role at this site. */
    public String account(Role role) {
        return account(new Grant(role, site, null));
    }

    public String account(Grant grant) {
        return bean(Accounts.class)
                .add(ADMINISTRATOR, unique("user"), PASSWORD, grant)
                .username();
    }

    public Http as(Role role) {
        return byToken(account(role));
    }

    /** A token spares each request the password's slow hash. */
    public static Http byToken(String username) {
        Viewer owner = bean(Accounts.class).viewer(username).orElseThrow();
        return anonymous()
                .with(
                        "Authorization",
                        "Bearer "
                                + bean(ApiTokens.class)
                                        .issue(owner, unique("Token"))
                                        .token());
    }

    /** Gives the study blinded arms. Call it after {@link #newAgent}, which books only in a study with none. */
    public void blind() {
        Trial unused = new Trial(this);
    }

    public UUID newBed() {
        return bean(Beds.class).add(ADMINISTRATOR, site, unique("Bed")).id();
    }

    public String pairingCode(UUID bed) {
        return bean(Beds.class).newCode(ADMINISTRATOR, bed).code();
    }

    /** An agent on a new bed, which is booked for tonight. */
    public FakeAgent newAgent() {
        UUID bed = newBed();
        bean(Bookings.class).assign(ADMINISTRATOR, bed, new Bookings.Tonight(study, unique("P"), "so-up", false));
        return agentOn(bed);
    }

    /** An agent on a bed whose booking is due. */
    public FakeAgent agentOn(UUID bed) {
        return new FakeAgent(anonymous(), bed, pairingCode(bed));
    }

    private static String unique(String stem) {
        return stem + "-" + NUMBERS.incrementAndGet();
    }
}
