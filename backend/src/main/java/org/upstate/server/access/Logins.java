package org.upstate.server.access;

import java.net.URI;
import java.time.Duration;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.springframework.http.HttpHeaders;
import org.springframework.http.HttpStatus;
import org.springframework.security.authentication.BadCredentialsException;
import org.springframework.security.authentication.ReactiveAuthenticationManager;
import org.springframework.security.authentication.UsernamePasswordAuthenticationToken;
import org.springframework.security.core.context.SecurityContext;
import org.springframework.security.core.context.SecurityContextImpl;
import org.springframework.security.web.server.authentication.AuthenticationWebFilter;
import org.springframework.security.web.server.authentication.HttpStatusServerEntryPoint;
import org.springframework.security.web.server.authentication.ServerAuthenticationConverter;
import org.springframework.security.web.server.authentication.ServerAuthenticationEntryPointFailureHandler;
import org.springframework.security.web.server.authentication.ServerHttpBasicAuthenticationConverter;
import org.springframework.security.web.server.context.ServerSecurityContextRepository;
import org.springframework.security.web.server.savedrequest.WebSessionServerRequestCache;
import org.springframework.stereotype.Component;
import org.springframework.web.server.ServerWebExchange;
import org.springframework.web.server.WebSession;
import org.upstate.server.database.Blocking;
import reactor.core.publisher.Mono;

/** Browser logins, which end when their account's password is changed or reset, or it is disabled. */
@Component
final class Logins implements ServerSecurityContextRepository {
    static final String OFFERED_KEY = "offered-key";

    private static final String BEARER = "Bearer ";
    private static final String ATTRIBUTE = "login";
    private static final String HALF = "half-login";
    private static final Duration TIME_FOR_A_CODE = Duration.ofMinutes(10);
    private static final Duration THROUGH_A_NIGHT = Duration.ofHours(14);

    private final Accounts accounts;
    private final BrowserSessions sessions;
    private final Passwords passwords;

    Logins(Accounts accounts, BrowserSessions sessions, Passwords passwords) {
        this.passwords = passwords;
        this.accounts = accounts;
        this.sessions = sessions;
    }

    /** Signs the browser in, under a new cookie and form token. Gives the page that it was on its way to. */
    String begin(ServerWebExchange exchange, Login login) {
        URI onward = new WebSessionServerRequestCache().getRedirectUri(exchange).block();
        WebSession browser = renewed(exchange);
        browser.getAttributes().clear();
        browser.getAttributes().put(FormTokens.ATTRIBUTE, Secrets.token());
        browser.setMaxIdleTime(THROUGH_A_NIGHT);
        login.keepIn(browser, ATTRIBUTE);
        if (login.proof() != Login.Proof.INSTITUTION) {
            passwords.rememberBrowser(login.username(), exchange);
        }
        return onward == null ? "/" : onward.toString();
    }

    /** Notes a right password, which opens nothing but the page for the second factor. */
    void awaitCode(ServerWebExchange exchange, Login half) {
        WebSession browser = renewed(exchange);
        browser.getAttributes().remove(OFFERED_KEY);
        half.keepIn(browser, HALF);
    }

    Optional<Login> awaitingCode(WebSession browser) {
        return Login.in(browser, HALF)
                .filter(half ->
                        half.isYoungerThan(TIME_FOR_A_CODE) && accounts.stillHolds(half.withCode(half.epoch())));
    }

    private static WebSession renewed(ServerWebExchange exchange) {
        return Objects.requireNonNull(
                exchange.getSession().delayUntil(WebSession::changeSessionId).block());
    }

    @Override
    public Mono<SecurityContext> load(ServerWebExchange exchange) {
        return exchange.getSession()
                .flatMap(browser -> Mono.justOrEmpty(Login.in(browser, ATTRIBUTE))
                        .filterWhen(login -> Blocking.call(() -> accounts.stillHolds(login)))
                        .<SecurityContext>map(login -> new SecurityContextImpl(new Pass(
                                        login,
                                        () -> accounts.stillHolds(login)
                                                && sessions.find(browser.getId())
                                                        .isPresent())
                                .of(login.username()))))
                .cache();
    }

    /** Only {@link #begin} makes a login. */
    @Override
    public Mono<Void> save(ServerWebExchange exchange, @Nullable SecurityContext context) {
        return Mono.empty();
    }

    static AuthenticationWebFilter byToken(ApiTokens tokens) {
        ReactiveAuthenticationManager owners = offered -> Blocking.call(() -> {
            String token = String.valueOf(offered.getCredentials());
            return new Pass(null, () -> tokens.owner(token).isPresent())
                    .of(tokens.owner(token).orElseThrow(() -> new BadCredentialsException("No such token")));
        });
        return filter(
                owners,
                exchange -> Mono.justOrEmpty(exchange.getRequest().getHeaders().getFirst(HttpHeaders.AUTHORIZATION))
                        .filter(header -> header.regionMatches(true, 0, BEARER, 0, BEARER.length()))
                        .map(header -> UsernamePasswordAuthenticationToken.unauthenticated(
                                "", header.substring(BEARER.length()).strip())));
    }

    /** HTTP Basic. The manager finds the client's address in the details. */
    static AuthenticationWebFilter byPassword(ReactiveAuthenticationManager passwords) {
        ServerAuthenticationConverter basic = new ServerHttpBasicAuthenticationConverter();
        return filter(
                passwords,
                exchange -> basic.convert(exchange)
                        .doOnNext(offered ->
                                ((UsernamePasswordAuthenticationToken) offered).setDetails(Throttle.client(exchange))));
    }

    private static AuthenticationWebFilter filter(
            ReactiveAuthenticationManager manager, ServerAuthenticationConverter reader) {
        AuthenticationWebFilter filter = new AuthenticationWebFilter(manager);
        filter.setServerAuthenticationConverter(reader);
        filter.setAuthenticationFailureHandler(new ServerAuthenticationEntryPointFailureHandler(
                new HttpStatusServerEntryPoint(HttpStatus.UNAUTHORIZED)));
        return filter;
    }
}
