package org.upstate.server.access;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.time.Instant;
import java.util.HexFormat;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.UUID;
import org.junit.jupiter.api.Test;
import org.upstate.server.testing.Lab;
import org.upstate.server.testing.Visitor;

class SecondFactorTest {
    private final String name = new Lab().account(Role.TECHNICIAN);
    private final Visitor browser = new Visitor(Lab.anonymous());
    private List<String> recovery = List.of();
    private long enrolledAtStep;

    /** The key that the page offers this browser. */
    static Totp offered(Visitor browser) {
        String page = browser.open("/login/code").body();
        Totp key = new Totp(Lab.bean(BrowserSessions.class)
                .find(browser.cookies.get("SESSION"))
                .orElseThrow()
                .getRequiredAttribute(Logins.OFFERED_KEY));
        assertThat(page.replace(" ", "")).contains(key.base32());
        return key;
    }

    private Totp enrol() {
        browser.signIn(name, Lab.PASSWORD);
        browser.open("/account");
        browser.submit("/api/v1/account/second-factor", Map.of("password", Lab.PASSWORD));
        Totp key = offered(browser);
        assertThat(browser.submit("/login/code", "code", "12345").statusCode()).isEqualTo(400);
        enrolledAtStep = Totp.step(Instant.now());
        String page =
                browser.submit("/login/code", "code", key.code(enrolledAtStep)).body();
        recovery = page.replaceFirst("(?s).*id=\"recovery\">([^<]+).*", "$1")
                .lines()
                .toList();
        assertThat(recovery).hasSize(10);
        assertThat(browser.isSignedIn()).isTrue();
        return key;
    }

    private Visitor afterPassword() {
        Visitor other = new Visitor(Lab.anonymous());
        assertThat(Visitor.onward(other.signIn(name, Lab.PASSWORD))).isEqualTo("/login/code");
        assertThat(other.isSignedIn()).isFalse();
        assertThat(other.open("/login/code").body()).doesNotContain("QR code");
        return other;
    }

    @Test
    void givesTheCodesOfRfc6238() {
        Totp key = new Totp(HexFormat.of().formatHex("12345678901234567890".getBytes(UTF_8)));
        Map.of(
                        59L,
                        "94287082",
                        1111111109L,
                        "07081804",
                        1111111111L,
                        "14050471",
                        1234567890L,
                        "89005924",
                        2000000000L,
                        "69279037",
                        20000000000L,
                        "65353130")
                .forEach((s, eightDigits) -> assertThat(key.code(Totp.step(Instant.ofEpochSecond(s))))
                        .isEqualTo(eightDigits.substring(2)));
        assertThat(key.uri("a b"))
                .isEqualTo("otpauth://totp/Upstate:a%20b?secret=GEZDGNBVGY3TQOJQGEZDGNBVGY3TQOJQ&issuer=Upstate");
        assertThat(key.stepOf("287 082", Instant.ofEpochSecond(89))).hasValue(1);
        assertThat(key.stepOf("287082", Instant.ofEpochSecond(90))).isEmpty();
    }

    @Test
    void eachCodeWorksOnceAndThePasswordAloneNoLonger() {
        Visitor earlier = new Visitor(Lab.anonymous());
        earlier.signIn(name, Lab.PASSWORD);
        Totp key = enrol();
        assertThat(earlier.isSignedIn()).isFalse();
        assertThat(Lab.anonymous().asUser(name, Lab.PASSWORD).status("/api/v1/beds"))
                .isEqualTo(401);
        assertThat(Lab.byToken(name).status("/api/v1/beds")).isEqualTo(200);

        for (String code : List.of(key.code(enrolledAtStep + 1), recovery.get(3).toLowerCase(Locale.ROOT))) {
            Visitor first = afterPassword();
            first.submit("/login/code", "code", code);
            assertThat(first.isSignedIn()).isTrue();
            assertThat(afterPassword().submit("/login/code", "code", code).statusCode())
                    .isEqualTo(400);
        }
        assertThat(browser.open("/account").body()).contains("Recovery codes left: 9");
        assertThat(Lab.admin().get("/api/v1/audit?search=" + name).toString())
                .contains("totp_secret")
                .doesNotContain(key.hex());

        browser.submit("/api/v1/account/second-factor/removal", Map.of("password", Lab.PASSWORD));
        assertThat(Lab.anonymous().asUser(name, Lab.PASSWORD).status("/api/v1/beds"))
                .isEqualTo(200);
    }

    @Test
    void guessesAreThrottledAndAResetClearsTheApp() {
        enrol();
        Visitor guesser = afterPassword();
        for (int i = 0; i < 5; i++) {
            assertThat(guesser.submit("/login/code", "code", "wrong").statusCode())
                    .isEqualTo(400);
        }
        assertThat(guesser.submit("/login/code", "code", recovery.get(0)).statusCode())
                .isEqualTo(429);

        Viewer admin = Lab.bean(Accounts.class).viewer("admin").orElseThrow();
        People people = Lab.bean(People.class);
        UUID id = people.list(admin).stream()
                .filter(each -> each.username().equals(name))
                .findFirst()
                .orElseThrow()
                .id();
        String link = people.reset(admin, id).path();
        assertThat(Visitor.onward(guesser.open("/login/code"))).isEqualTo("/login?expired");
        browser.open(link);
        browser.submit(
                "/welcome",
                "token",
                link.replaceFirst(".*=", ""),
                "password",
                Lab.PASSWORD,
                "repeatedPassword",
                Lab.PASSWORD);
        browser.signIn(name, Lab.PASSWORD);
        assertThat(browser.isSignedIn()).isTrue();
    }
}
