package org.upstate.server.access;

import java.time.Duration;
import java.util.List;
import java.util.Optional;
import org.springframework.http.HttpCookie;
import org.springframework.http.ResponseCookie;
import org.springframework.jdbc.core.simple.JdbcClient;
import org.springframework.stereotype.Service;
import org.springframework.web.server.ServerWebExchange;

/**
 * Checks passwords, within limits that are the same whether or not the account exists. A browser in which the account
 * has signed in before has a limit of its own, so that no stranger can lock its owner out.
 */
@Service
class Passwords {
    private static final int AT_AN_ACCOUNT_FROM_ONE_PLACE = 10;
    private static final int AT_AN_ACCOUNT = 50;
    private static final int FROM_ONE_PLACE = 100;
    private static final String COOKIE = "BROWSER";
    private static final Duration KNOWN_FOR = Duration.ofDays(180);

    private final Accounts accounts;
    private final Throttle throttle;
    private final JdbcClient sql;

    Passwords(Accounts accounts, Throttle throttle, JdbcClient sql) {
        this.accounts = accounts;
        this.throttle = throttle;
        this.sql = sql;
    }

    Optional<Login> check(String username, String password, String client) {
        String account = "password of " + Accounts.normal(username);
        return throttle.guess(
                List.of(
                        new Throttle.Limit(client + " at " + account, AT_AN_ACCOUNT_FROM_ONE_PLACE),
                        new Throttle.Limit(account, AT_AN_ACCOUNT),
                        new Throttle.Limit("passwords from " + client, FROM_ONE_PLACE)),
                () -> accounts.signIn(username, password));
    }

    Optional<Login> checkInBrowser(String username, String password, ServerWebExchange exchange) {
        String name = Accounts.normal(username);
        String browser = cookie(exchange);
        return knownAs(browser).contains(name)
                ? throttle.guess(
                        List.of(new Throttle.Limit("browser " + browser + " at " + name, AT_AN_ACCOUNT_FROM_ONE_PLACE)),
                        () -> accounts.signIn(username, password))
                : check(username, password, Throttle.client(exchange));
    }

    /** Notes that the account has signed in here. People who share a computer share its cookie. */
    void rememberBrowser(String username, ServerWebExchange exchange) {
        String browser = knownAs(cookie(exchange)).isEmpty() ? Secrets.token() : cookie(exchange);
        sql.sql("delete from known_browser where expires_at < now()").update();
        sql.sql("""
                insert into known_browser values (?, ?, now() + ? * interval '1 s')
                on conflict (token_hash, username) do update set expires_at = excluded.expires_at""")
                .params(Secrets.hash(browser), username, KNOWN_FOR.toSeconds())
                .update();
        exchange.getResponse()
                .addCookie(ResponseCookie.from(COOKIE, browser)
                        .path("/login")
                        .maxAge(KNOWN_FOR)
                        .httpOnly(true)
                        .sameSite("Strict")
                        .secure("https".equals(exchange.getRequest().getURI().getScheme()))
                        .build());
    }

    private List<String> knownAs(String browser) {
        return sql.sql("select username from known_browser where token_hash = ? and expires_at > now()")
                .param(Secrets.hash(browser))
                .query((row, number) -> row.getString(1))
                .list();
    }

    private static String cookie(ServerWebExchange exchange) {
        HttpCookie cookie = exchange.getRequest().getCookies().getFirst(COOKIE);
        return cookie == null ? "" : cookie.getValue();
    }
}
