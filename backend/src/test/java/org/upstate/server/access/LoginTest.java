package org.upstate.server.access;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.springframework.jdbc.core.simple.JdbcClient;
import org.upstate.server.testing.FakeAgent;
import org.upstate.server.testing.Http;
import org.upstate.server.testing.Lab;
import org.upstate.server.testing.Socket;
import org.upstate.server.testing.Visitor;

class LoginTest {
    private final Lab lab = new Lab();
    private final String name = lab.account(Role.TECHNICIAN);
    private final Visitor browser = new Visitor(Lab.anonymous());
    private final JdbcClient sql = Lab.bean(JdbcClient.class);

    private String row() {
        return sql.sql("select xmin || ' ' || s::text from browser_session s where id_hash = ?")
                .param(Secrets.hash(browser.cookies.get("SESSION")))
                .query(String.class)
                .single();
    }

    private void change(String assignment) {
        sql.sql("update browser_session set " + assignment + " where id_hash = ?")
                .param(Secrets.hash(browser.cookies.get("SESSION")))
                .update();
    }

    @Test
    void signingInChangesTheCookieAndLeadsOn() {
        assertThat(Visitor.onward(browser.open("/beds"))).isEqualTo("/login");
        Http before = browser.http();

        assertThat(Visitor.onward(browser.signIn(name, "not the password"))).isEqualTo("/login?error");
        assertThat(Visitor.onward(browser.signIn(name, Lab.PASSWORD))).isEqualTo("/beds");

        assertThat(browser.isSignedIn()).isTrue();
        assertThat(before.status("/api/v1/beds")).isEqualTo(401);
    }

    @Test
    void theDatabaseHoldsNoSecretOfASessionAndReadingWritesNothing() {
        browser.signIn(name, Lab.PASSWORD);
        browser.open("/beds");
        String bed = Visitor.onward(browser.submit("/beds", "siteId", lab.site.toString(), "name", "New"));
        String waiting = row();
        String code = browser.open(bed).body().replaceFirst("(?s).*id=\"code\">([^<]+).*", "$1");

        assertThat(code).hasSize(14);
        assertThat(waiting).doesNotContain(code, name, browser.cookies.get("SESSION"));
        assertThat(browser.open(bed).body()).doesNotContain(code);
        change("seen_at = now() + interval '1 h'");
        String before = row();
        browser.open(bed);
        assertThat(row()).isEqualTo(before);
        assertThat(Lab.admin().send("GET", "/api/v1/beds", null).headers().allValues("Set-Cookie"))
                .isEmpty();
    }

    @Test
    void useKeepsALoginButNotForEverAndEndedOnesAreRemoved() {
        browser.signIn(name, Lab.PASSWORD);
        change("seen_at = now() - interval '13 h', expires_at = now() + interval '1 h'");
        assertThat(browser.isSignedIn()).isTrue();
        String hash = Secrets.hash(browser.cookies.get("SESSION"));
        assertThat(sql.sql("select expires_at > now() + interval '13 h' from browser_session where id_hash = ?")
                        .param(hash)
                        .query(Boolean.class)
                        .single())
                .isTrue();

        change("seen_at = now() - interval '2 min', created_at = now() - interval '169 h'");
        browser.open("/beds");

        assertThat(browser.isSignedIn()).isFalse();
        assertThat(sql.sql("select id_hash from browser_session")
                        .query(String.class)
                        .list())
                .doesNotContain(hash);
    }

    @Test
    void signingOutOrRevokingATokenClosesItsLiveSocket() {
        FakeAgent agent = lab.newAgent();
        agent.connect(0).close();
        String live = "/api/v1/live?session=" + agent.session.id();
        browser.signIn(name, Lab.PASSWORD);
        browser.open("/beds");
        Http script = Lab.byToken(name);
        Http signedIn = browser.http();
        try (Socket page = signedIn.socket(live);
                Socket program = script.socket(live)) {
            assertThat(List.of(page.next(), program.next())).allMatch(frame -> frame.contains("linked"));

            browser.submit("/logout");
            String token = script.get("/api/v1/account/tokens").at("/0/id").asString();
            script.call("DELETE", "/api/v1/account/tokens/" + token, null, String.class);

            Lab.eventually().until(() -> page.next().equals(Socket.CLOSED));
            Lab.eventually().until(() -> program.next().equals(Socket.CLOSED));
        }
        assertThat(signedIn.status("/api/v1/beds")).isEqualTo(401);
    }

    @Test
    void aFormNeedsItsOwnBrowsersToken() {
        Visitor other = new Visitor(Lab.anonymous());
        other.open("/login");
        browser.signIn(name, Lab.PASSWORD);
        other.cookies.putAll(browser.cookies);

        assertThat(Visitor.onward(other.submit("/beds", "siteId", lab.site.toString(), "name", "Forged")))
                .isEqualTo("/login?expired");
        assertThat(other.http().status("POST", "/api/v1/account/tokens", Map.of("name", "Forged")))
                .isEqualTo(403);
        assertThat(browser.http().get("/api/v1/beds")).isEmpty();
    }
}
