package org.upstate.server.bed;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import org.springframework.core.annotation.Order;
import org.springframework.http.HttpHeaders;
import org.springframework.http.HttpStatus;
import org.springframework.security.authentication.UsernamePasswordAuthenticationToken;
import org.springframework.security.config.web.server.ServerHttpSecurity;
import org.springframework.security.core.context.SecurityContext;
import org.springframework.security.core.context.SecurityContextImpl;
import org.springframework.security.web.server.SecurityWebFilterChain;
import org.springframework.security.web.server.authentication.HttpStatusServerEntryPoint;
import org.springframework.security.web.server.context.ServerSecurityContextRepository;
import org.springframework.security.web.server.savedrequest.NoOpServerRequestCache;
import org.springframework.security.web.server.util.matcher.ServerWebExchangeMatchers;
import org.springframework.web.server.ServerWebExchange;
import org.upstate.core.link.Link;
import org.upstate.server.database.Blocking;
import reactor.core.publisher.Mono;

/** The agents' routes take a bed's token and nothing else; the token opens no other route. */
@Configuration(proxyBeanMethods = false)
class AgentSecurity {
    @Bean
    @Order(0)
    SecurityWebFilterChain agentChain(ServerHttpSecurity http, Beds beds) {
        return http.securityMatcher(ServerWebExchangeMatchers.pathMatchers("/api/v1/agent/**"))
                .securityContextRepository(new Tokens(beds))
                .authorizeExchange(routes ->
                        routes.pathMatchers(Link.PAIR).permitAll().anyExchange().authenticated())
                .exceptionHandling(errors ->
                        errors.authenticationEntryPoint(new HttpStatusServerEntryPoint(HttpStatus.UNAUTHORIZED)))
                .requestCache(cache -> cache.requestCache(NoOpServerRequestCache.getInstance()))
                .csrf(ServerHttpSecurity.CsrfSpec::disable)
                .logout(ServerHttpSecurity.LogoutSpec::disable)
                .build();
    }

    private record Tokens(Beds beds) implements ServerSecurityContextRepository {
        private static final String BEARER = "Bearer ";

        @Override
        public Mono<SecurityContext> load(ServerWebExchange exchange) {
            return Mono.justOrEmpty(exchange.getRequest().getHeaders().getFirst(HttpHeaders.AUTHORIZATION))
                    .filter(header -> header.regionMatches(true, 0, BEARER, 0, BEARER.length()))
                    .flatMap(header -> Blocking.call(() -> beds.authenticate(header.substring(BEARER.length()))))
                    .flatMap(Mono::justOrEmpty)
                    .<SecurityContext>map(bed -> new SecurityContextImpl(
                            UsernamePasswordAuthenticationToken.authenticated(bed, null, List.of())))
                    .cache();
        }

        @Override
        public Mono<Void> save(ServerWebExchange exchange, @Nullable SecurityContext context) {
            return Mono.empty();
        }
    }
}
