package org.upstate.server.access;

import org.jspecify.annotations.Nullable;
import org.springframework.security.web.server.csrf.CsrfToken;
import org.springframework.security.web.server.csrf.DefaultCsrfToken;
import org.springframework.security.web.server.csrf.ServerCsrfTokenRepository;
import org.springframework.web.server.ServerWebExchange;
import org.upstate.server.database.Blocking;
import reactor.core.publisher.Mono;

/** The token against forged requests, as a string in the browser's session. */
final class FormTokens implements ServerCsrfTokenRepository {
    static final String ATTRIBUTE = "form-token";

    @Override
    public Mono<CsrfToken> generateToken(ServerWebExchange exchange) {
        return Blocking.call(() -> named(Secrets.token()));
    }

    @Override
    public Mono<Void> saveToken(ServerWebExchange exchange, @Nullable CsrfToken token) {
        return exchange.getSession()
                .doOnNext(session -> session.getAttributes()
                        .compute(ATTRIBUTE, (name, old) -> token == null ? null : token.getToken()))
                .then();
    }

    @Override
    public Mono<CsrfToken> loadToken(ServerWebExchange exchange) {
        return exchange.getSession()
                .flatMap(session -> Mono.justOrEmpty(session.<String>getAttribute(ATTRIBUTE)))
                .map(FormTokens::named);
    }

    private static CsrfToken named(String token) {
        return new DefaultCsrfToken("X-CSRF-TOKEN", "_csrf", token);
    }
}
