package org.upstate.server.access;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.zaxxer.hikari.HikariDataSource;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.URI;
import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.time.Instant;
import java.util.Map;
import java.util.UUID;
import java.util.function.Function;
import java.util.stream.Stream;
import no.nav.security.mock.oauth2.MockOAuth2Server;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.upstate.server.storage.RecordingStore;
import org.upstate.server.testing.Http;
import org.upstate.server.testing.Lab;
import org.upstate.server.testing.Program;
import org.upstate.server.testing.SelfSigned;
import org.upstate.server.testing.Visitor;

/** A second server on the shared database, as an institution would run it: TLS, OpenID Connect and a second factor for all. */
class GuardedServerTest {
    private static final String CLIENT_SECRET = "the-clients-secret";
    private static final String DATABASE = Lab.bean(HikariDataSource.class).getJdbcUrl();
    private static final MockOAuth2Server PROVIDER = new MockOAuth2Server();

    @TempDir
    static Path folder;

    private static Program process;
    private static Http server;

    private final Lab lab = new Lab();

    @BeforeAll
    static void startWhileTheProviderIsDown() throws IOException, GeneralSecurityException {
        InetAddress loopback = InetAddress.getByAddress(new byte[] {127, 0, 0, 1});
        int port;
        try (ServerSocket reserved = new ServerSocket(0, 1, loopback)) {
            port = reserved.getLocalPort();
            Map<String, String> environment = Map.of(
                    "UPSTATE_DATABASE_URL",
                    DATABASE,
                    "UPSTATE_RECORDINGS",
                    Lab.bean(RecordingStore.class).localRoot().toString(),
                    "UPSTATE_TLS_KEY",
                    SelfSigned.key(folder).toString(),
                    "UPSTATE_REQUIRE_SECOND_FACTOR",
                    "true",
                    "UPSTATE_OIDC_ISSUER",
                    "http://127.0.0.1:" + port + "/lab",
                    "UPSTATE_OIDC_CLIENT_ID",
                    "upstate",
                    "UPSTATE_OIDC_CLIENT_SECRET",
                    CLIENT_SECRET);
            process = Program.upstate(
                    folder,
                    environment,
                    "server",
                    "--port",
                    0,
                    "--data-dir",
                    folder.resolve("data"),
                    "--tls-cert",
                    SelfSigned.certificate(folder));
            server = process.server();
        }
        assertThat(Visitor.onward(new Visitor(server).open("/login/institution")))
                .isEqualTo("/login?unconfirmed");
        PROVIDER.start(loopback, port);
    }

    @AfterAll
    static void stopAndReadTheLog() throws IOException {
        process.close();
        PROVIDER.shutdown();
        assertThat(process.out() + process.err())
                .doesNotContain(Lab.PASSWORD, CLIENT_SECRET, DATABASE.replaceFirst(".*password=([^&]+).*", "$1"))
                .doesNotContainPattern("[0-9a-f]{64}|security password");
    }

    /** Signs in at the provider, and gives the address that it sends the browser back to. */
    private static String atTheProvider(Visitor browser, String start, String subject) {
        String address = Visitor.onward(browser.open(start));
        assertThat(address).contains("prompt=login", "nonce=", "code_challenge=");
        return Visitor.onward(
                new Visitor(new Http(URI.create(address), Map.of())).submit(address, "username", subject));
    }

    private static HttpResponse<String> signIn(Visitor browser, String start, String subject) throws IOException {
        String back = atTheProvider(browser, start, subject);
        HttpResponse<String> answer = browser.open(back);
        assertThat(Visitor.onward(answer)).as("%s %s", back, process.err()).doesNotContain("unconfirmed");
        return answer;
    }

    private People.PasswordLink invite() {
        return Lab.admin()
                .call(
                        "POST",
                        "/api/v1/people",
                        new People.NewGrant("u" + UUID.randomUUID(), Role.COORDINATOR, lab.site, null),
                        People.PasswordLink.class);
    }

    private static String throughInstitution(People.PasswordLink link) {
        return link.path().replace("/welcome", "/login/institution");
    }

    @Test
    void aPasswordNeedsAnAppAndALoginWorksOnEitherServer() {
        String name = lab.account(Role.TECHNICIAN);
        assertThat(server.asUser(name, Lab.PASSWORD).status("/api/v1/beds")).isEqualTo(401);
        Visitor browser = new Visitor(server);
        HttpResponse<String> answer = browser.signIn(name, Lab.PASSWORD);
        assertThat(Visitor.onward(answer)).isEqualTo("/login/code");
        assertThat(answer.headers().firstValue("Set-Cookie").orElseThrow())
                .containsIgnoringCase("Secure")
                .containsIgnoringCase("HttpOnly");
        assertThat(answer.headers().firstValue("Strict-Transport-Security")).isPresent();
        assertThat(browser.isSignedIn()).isFalse();

        Totp key = SecondFactorTest.offered(browser);
        browser.moveTo(Lab.anonymous());
        browser.submit("/login/code", "code", key.code(Totp.step(Instant.now())));
        browser.open("/beds");
        browser.moveTo(server);
        String bed = Visitor.onward(browser.submit("/beds", "siteId", lab.site.toString(), "name", "New"));
        browser.moveTo(Lab.anonymous());
        assertThat(browser.open(bed).body()).contains("The code works once");

        String next = "another long password";
        Lab.bean(Accounts.class)
                .resetPassword(Lab.bean(Accounts.class).viewer("admin").orElseThrow(), name, next);
        browser.moveTo(server);
        assertThat(browser.isSignedIn()).isFalse();
        assertThat(Visitor.onward(browser.signIn(name, Lab.PASSWORD))).isEqualTo("/login?error");
    }

    @Test
    void anInstitutionsLoginOpensOnlyTheAccountThatWasInvited() throws IOException {
        Visitor browser = new Visitor(server);
        assertThat(Visitor.onward(signIn(browser, "/login/institution", "admin")))
                .isEqualTo("/login?unknown");
        People.PasswordLink link = invite();

        signIn(browser, throughInstitution(link), "s-1");

        assertThat(browser.open("/account").body()).contains("You sign in at your institution");
        assertThat(server.status(link.path())).isEqualTo(403);
        assertThat(signIn(new Visitor(server), throughInstitution(invite()), "s-1")
                        .statusCode())
                .isEqualTo(409);
        Visitor later = new Visitor(server);
        signIn(later, "/login/institution", "s-1");
        assertThat(later.isSignedIn()).isTrue();

        Lab.admin().call("POST", "/api/v1/people/" + link.accountId() + "/reset", null, String.class);
        assertThat(later.isSignedIn()).isFalse();
        assertThat(Visitor.onward(signIn(later, "/login/institution", "s-1"))).isEqualTo("/login?unknown");
    }

    @Test
    void anAnswerMeantForAnotherBrowserIsRefused() throws IOException {
        Visitor owner = new Visitor(server);
        signIn(owner, throughInstitution(invite()), "s-2");
        String back = atTheProvider(owner, "/login/institution", "s-2");
        Visitor other = new Visitor(server);

        other.open("/login/institution");
        assertThat(Visitor.onward(other.open(back))).isEqualTo("/login?unconfirmed");
        String state = Visitor.onward(other.open("/login/institution")).replaceFirst(".*[?&](state=[^&]+).*", "$1");
        assertThat(Visitor.onward(other.open(back.replaceFirst("state=[^&]+", state))))
                .isEqualTo("/login?unconfirmed");
        assertThat(other.isSignedIn()).isFalse();
    }

    @Test
    void aFreshLoginAtTheInstitutionStandsInForThePassword() {
        Accounts accounts = Lab.bean(Accounts.class);
        Viewer viewer = accounts.viewer(lab.account(Role.COORDINATOR)).orElseThrow();
        Function<Integer, Viewer> minutesLater = minutes -> viewer.on(new Pass(
                new Login(
                        viewer.username(),
                        0,
                        Login.Proof.INSTITUTION,
                        Instant.now().minusSeconds(60L * minutes)),
                () -> true));

        accounts.confirm(minutesLater.apply(0), null);
        assertThatThrownBy(() -> accounts.confirm(minutesLater.apply(6), null))
                .hasMessageContaining("Sign out and in again");
    }

    @Test
    void aRealAgentRunsANightOverTlsOnceItTrustsTheCertificate() throws IOException, InterruptedException {
        UUID bed = lab.newAgent().bed;
        String code = lab.pairingCode(bed);
        Path home = folder.resolve("bed");
        Program doubting = Program.agent(folder, "agent", "pair", server.address(), code, "--home", home);
        doubting.assertExit(1);
        assertThat(doubting.err())
                .contains("certificate is not trusted", "--trust")
                .hasLineCount(1);

        Program.agent(
                        folder,
                        "agent",
                        "pair",
                        server.address(),
                        code,
                        "--home",
                        home,
                        "--trust",
                        folder.resolve("cert.pem"))
                .assertExit(0);
        Files.delete(folder.resolve("cert.pem"));
        String night = "agent run --output none --unattended --for 20s --source simulated: --speed 100";
        Program.agent(
                        folder,
                        Stream.concat(
                                        Stream.of(night.split(" ")),
                                        Stream.of("--home", home, "--out", folder.resolve("night")))
                                .toArray())
                .assertExit(0);

        String id =
                Lab.admin().get("/api/v1/sessions?bed=" + bed).at("/items/0/id").asString();
        assertThat(Lab.admin().get("/api/v1/sessions/" + id + "/events")).isNotEmpty();
    }
}
