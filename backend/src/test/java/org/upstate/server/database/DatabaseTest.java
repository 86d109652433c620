package org.upstate.server.database;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.springframework.http.client.ReactorResourceFactory;
import org.springframework.jdbc.core.JdbcTemplate;
import org.upstate.core.BadInputException;
import org.upstate.server.Server;
import org.upstate.server.access.Accounts;
import org.upstate.server.testing.Lab;
import reactor.core.publisher.Mono;
import reactor.core.scheduler.Schedulers;

class DatabaseTest {
    private final Accounts accounts = Lab.bean(Accounts.class);
    private final JdbcTemplate sql = Lab.bean(JdbcTemplate.class);
    private final String url = Lab.bean(EventLoopGuard.class).getJdbcUrl();

    /** Every other test runs under this guard, so a route that queried on an event loop would fail its own. */
    @Test
    void jpaCannotRunOnAnEventLoopThread() {
        Mono<Boolean> onParallel = Mono.fromCallable(accounts::isEmpty).subscribeOn(Schedulers.parallel());
        CompletableFuture<Boolean> onNetty = CompletableFuture.supplyAsync(
                accounts::isEmpty,
                Lab.bean(ReactorResourceFactory.class).getLoopResources().onServer(true));

        assertThatThrownBy(onParallel::block).hasStackTraceContaining("event-loop thread parallel-");
        assertThatThrownBy(onNetty::join).hasStackTraceContaining("event-loop thread webflux-http");
        assertThat(Blocking.call(accounts::isEmpty)
                        .subscribeOn(Schedulers.parallel())
                        .block())
                .isFalse();
    }

    @Test
    void theEmbeddedOneIsDurableOnLoopbackAndNeedsItsPassword() {
        assertThat(sql.queryForObject("show fsync", String.class)).isEqualTo("on");
        assertThat(sql.queryForObject("show synchronous_commit", String.class)).isEqualTo("on");
        assertThat(sql.queryForObject("show listen_addresses", String.class)).isEqualTo("127.0.0.1");
        assertThatThrownBy(() -> DriverManager.getConnection(url.replaceFirst("&password=.*", "")))
                .isInstanceOf(SQLException.class)
                .hasMessageContaining("password");
    }

    @Test
    void anOutsideOneIsOneSetting(@TempDir Path folder) throws IOException {
        sql.execute("create database outside");
        String outside = url.replace("/postgres?", "/outside?");

        try (Server server = Server.start(new Server.Settings("127.0.0.1", 0, folder, outside))) {
            assertThat(server.bean(Accounts.class).isEmpty()).isTrue();
            assertThat(folder.resolve("postgres")).isEmptyDirectory();
        }
    }

    @Test
    @Timeout(60)
    void anotherUsersClusterIsRefusedAtOnce(@TempDir Path folder) throws IOException {
        assumeTrue(System.getProperty("user.name").equals("root"), "only root can give a folder away");
        Path cluster = Files.createDirectories(folder.resolve("postgres/data"));
        Files.setOwner(
                cluster, folder.getFileSystem().getUserPrincipalLookupService().lookupPrincipalByName("nobody"));

        assertThatThrownBy(() -> Database.borrow(folder, false))
                .isInstanceOf(BadInputException.class)
                .hasMessageContaining("belongs to the user nobody");
        assertThat(folder.resolve("postgres").toFile().list()).containsExactly("data");
    }

    @Test
    void aRefusedUrlIsBadInputAndItsPasswordIsNotRepeated() {
        for (String wrong : new String[] {url + "hush", "postgres://name:hush@127.0.0.1/upstate"}) {
            assertThatThrownBy(() -> Database.outside(wrong))
                    .isInstanceOf(BadInputException.class)
                    .hasMessageNotContaining("hush");
        }
    }
}
