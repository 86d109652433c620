package org.upstate.server.access;

import java.net.URI;
import java.time.Duration;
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
import org.upstate.server.database.Blocking;
import reactor.core.publisher.Mono;

/** Browser logins, which end when their account's password is changed or reset, or it is disabled. */
@Component
final class Logins implements ServerSecurityContextRepository {
    private static final String BEARER = "Bearer ";
    private static final String ATTRIBUTE = "login";
    private static final Duration THROUGH_A_NIGHT = Duration.ofHours(14);

    private final Accounts accounts;
    private final BrowserSessions sessions;

    Logins(Accounts accounts, BrowserSessions sessions) {
        this.accounts = accounts;
        this.sessions = sessions;
    }

    /** Signs the browser in, under a new cookie and form token. Gives the page that it was on its way to. */
    Mono<String> begin(ServerWebExchange exchange, Login login) {
        return new WebSessionServerRequestCache()
                .getRedirectUri(exchange)
                .map(URI::toString)
                .defaultIfEmpty("/")
                .delayUntil(onward -> exchange.getSession().flatMap(browser -> {
                    browser.getAttributes().clear();
                    browser.getAttributes().put(FormTokens.ATTRIBUTE, Secrets.token());
                    browser.setMaxIdleTime(THROUGH_A_NIGHT);
                    login.keepIn(browser, ATTRIBUTE);
                    return browser.changeSessionId();
                }));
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
