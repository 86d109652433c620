package org.upstate.server.access;

import java.util.List;
import org.springframework.http.HttpHeaders;
import org.springframework.http.HttpStatus;
import org.springframework.security.authentication.BadCredentialsException;
import org.springframework.security.authentication.ReactiveAuthenticationManager;
import org.springframework.security.authentication.UsernamePasswordAuthenticationToken;
import org.springframework.security.core.Authentication;
import org.springframework.security.core.context.SecurityContext;
import org.springframework.security.core.userdetails.User;
import org.springframework.security.web.server.authentication.AuthenticationWebFilter;
import org.springframework.security.web.server.authentication.HttpStatusServerEntryPoint;
import org.springframework.security.web.server.authentication.ServerAuthenticationEntryPointFailureHandler;
import org.springframework.security.web.server.context.WebSessionServerSecurityContextRepository;
import org.springframework.web.server.ServerWebExchange;
import org.upstate.server.database.Blocking;
import reactor.core.publisher.Mono;

/** Browser logins that end when their account's password is reset or it is disabled, and logins by API token. */
final class Logins extends WebSessionServerSecurityContextRepository {
    private static final String BEARER = "Bearer ";

    /** An account as it was when its password was checked. */
    static final class Login extends User {
        private static final long serialVersionUID = 1;
        private final int epoch;

        Login(String username, String passwordHash, int epoch) {
            super(username, passwordHash, List.of());
            this.epoch = epoch;
        }
    }

    private final Accounts accounts;

    Logins(Accounts accounts) {
        this.accounts = accounts;
    }

    @Override
    public Mono<SecurityContext> load(ServerWebExchange exchange) {
        return super.load(exchange).filterWhen(context -> {
            Authentication who = context.getAuthentication();
            return who != null && who.getPrincipal() instanceof Login login
                    ? Blocking.call(() -> accounts.stillHolds(login.getUsername(), login.epoch))
                    : Mono.just(false);
        });
    }

    static AuthenticationWebFilter byToken(ApiTokens tokens) {
        ReactiveAuthenticationManager owners =
                offered -> Blocking.call(() -> UsernamePasswordAuthenticationToken.authenticated(
                        tokens.owner(String.valueOf(offered.getCredentials()))
                                .orElseThrow(() -> new BadCredentialsException("No such token")),
                        null,
                        List.of()));
        AuthenticationWebFilter filter = new AuthenticationWebFilter(owners);
        filter.setServerAuthenticationConverter(exchange -> Mono.justOrEmpty(
                        exchange.getRequest().getHeaders().getFirst(HttpHeaders.AUTHORIZATION))
                .filter(header -> header.regionMatches(true, 0, BEARER, 0, BEARER.length()))
                .map(header -> UsernamePasswordAuthenticationToken.unauthenticated(
                        "", header.substring(BEARER.length()).strip())));
        filter.setAuthenticationFailureHandler(new ServerAuthenticationEntryPointFailureHandler(
                new HttpStatusServerEntryPoint(HttpStatus.UNAUTHORIZED)));
        return filter;
    }
}
