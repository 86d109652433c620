package org.upstate.server.access;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.net.http.HttpResponse;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.springframework.jdbc.core.simple.JdbcClient;
import org.upstate.core.link.Link;
import org.upstate.core.link.Pairing;
import org.upstate.server.testing.Http;
import org.upstate.server.testing.Lab;
import org.upstate.server.testing.Visitor;
import org.upstate.server.web.TooOften;

class ThrottleTest {
    private final Lab lab = new Lab();
    private final String name = lab.account(Role.TECHNICIAN);
    private final JdbcClient sql = Lab.bean(JdbcClient.class);

    /** All tests come from one address. */
    @BeforeEach
    @AfterEach
    void letThePeriodPass() {
        sql.sql("update wrong_guess set ends_at = now()").update();
    }

    private static HttpResponse<String> basic(String username, String password) {
        return Lab.anonymous().asUser(username, password).send("GET", "/api/v1/beds", null);
    }

    private static void assertThrottled(HttpResponse<String> response) {
        assertThat(response.statusCode()).isEqualTo(429);
        assertThat(response.headers().firstValueAsLong("Retry-After").orElseThrow())
                .isBetween(1L, 900L);
        assertThat(response.body()).contains("too many wrong attempts");
    }

    @Test
    void tenWrongPasswordsStopAStrangerButNotTheOwnersBrowserOrToken() {
        Visitor own = new Visitor(Lab.anonymous());
        own.signIn(name, Lab.PASSWORD);
        own.cookies.remove("SESSION");
        for (String username : List.of(name, "nobody-" + name)) {
            for (int i = 0; i < 10; i++) {
                assertThat(basic(i % 2 == 0 ? username : username.toUpperCase(Locale.ROOT), "wrong")
                                .statusCode())
                        .isEqualTo(401);
            }
            assertThrottled(basic(username, Lab.PASSWORD));
            assertThrottled(
                    new Visitor(Lab.anonymous().with("X-Forwarded-For", "127.0.0.9")).signIn(username, Lab.PASSWORD));
        }

        own.signIn(name, Lab.PASSWORD);
        assertThat(own.isSignedIn()).isTrue();
        assertThat(Lab.byToken(name).status("/api/v1/beds")).isEqualTo(200);
        letThePeriodPass();
        assertThat(basic(name, Lab.PASSWORD).statusCode()).isEqualTo(200);
    }

    @Test
    void guessesAreCountedByAccountAndByAddressToo() {
        Passwords passwords = Lab.bean(Passwords.class);
        passwords.check(name, "wrong", "here");
        sql.sql("update wrong_guess set guesses = 100").update();

        assertThatThrownBy(() -> passwords.check(name, Lab.PASSWORD, "there")).isInstanceOf(TooOften.class);
        assertThatThrownBy(() -> passwords.check("admin", Lab.PASSWORD, "here")).isInstanceOf(TooOften.class);
        assertThat(passwords.check("admin", Lab.PASSWORD, "there")).isPresent();
    }

    @Test
    void pairingCodesAndInvitationsAreThrottled() {
        Http stranger = Lab.anonymous().with("Accept", "text/html, application/problem+json");
        for (int i = 0; i < 30; i++) {
            assertThat(stranger.status("/welcome?token=" + i)).isEqualTo(403);
            assertThat(Lab.anonymous().status("POST", Link.PAIR, new Pairing.Request("WRONG")))
                    .isEqualTo(403);
        }

        assertThrottled(stranger.send("GET", "/welcome?token=x", null));
        assertThrottled(Lab.anonymous().send("POST", Link.PAIR, new Pairing.Request(lab.pairingCode(lab.newBed()))));
    }

    @Test
    void aBrowserLeftOpenCannotGuessThePassword() {
        Http script = Lab.byToken(name);
        Map<String, String> change = Map.of("currentPassword", "wrong");
        assertThat(script.status("PUT", "/api/v1/account/password", change)).isEqualTo(400);
        sql.sql("update wrong_guess set guesses = 10").update();

        assertThrottled(script.send("PUT", "/api/v1/account/password", change));
    }
}
