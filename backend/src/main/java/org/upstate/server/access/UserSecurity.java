package org.upstate.server.access;

import static org.springframework.security.web.server.util.matcher.ServerWebExchangeMatchers.pathMatchers;

import java.net.URI;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import org.springframework.http.HttpHeaders;
import org.springframework.http.HttpStatus;
import org.springframework.security.authentication.BadCredentialsException;
import org.springframework.security.authentication.ReactiveAuthenticationManager;
import org.springframework.security.config.web.server.SecurityWebFiltersOrder;
import org.springframework.security.config.web.server.ServerHttpSecurity;
import org.springframework.security.web.server.SecurityWebFilterChain;
import org.springframework.security.web.server.ServerAuthenticationEntryPoint;
import org.springframework.security.web.server.authentication.HttpStatusServerEntryPoint;
import org.springframework.security.web.server.authentication.RedirectServerAuthenticationEntryPoint;
import org.springframework.security.web.server.authentication.logout.RedirectServerLogoutSuccessHandler;
import org.springframework.security.web.server.authentication.logout.WebSessionServerLogoutHandler;
import org.springframework.security.web.server.csrf.CsrfWebFilter;
import org.springframework.security.web.server.header.ReferrerPolicyServerHttpHeadersWriter.ReferrerPolicy;
import org.springframework.security.web.server.util.matcher.ServerWebExchangeMatcher.MatchResult;
import org.springframework.web.server.ServerWebExchange;
import org.springframework.web.server.session.DefaultWebSessionManager;
import org.springframework.web.server.session.WebSessionIdResolver;
import org.springframework.web.server.session.WebSessionManager;
import org.upstate.server.database.Blocking;
import reactor.core.publisher.Mono;

/** How people sign in: a form and a cookie in the browser, an API token or HTTP Basic in scripts. */
@Configuration(proxyBeanMethods = false)
class UserSecurity {
    @Bean
    WebSessionManager webSessionManager(BrowserSessions store, WebSessionIdResolver cookie) {
        DefaultWebSessionManager manager = new DefaultWebSessionManager();
        manager.setSessionStore(store);
        manager.setSessionIdResolver(cookie);
        return manager;
    }

    @Bean
    ReactiveAuthenticationManager basicLogins(Passwords passwords, Accounts accounts) {
        return offered -> Blocking.call(() -> passwords
                .check(
                        offered.getName(),
                        String.valueOf(offered.getCredentials()),
                        String.valueOf(offered.getDetails()))
                .filter(accounts::stillHolds)
                .map(login -> new Pass(login, () -> accounts.stillHolds(login)).of(login.username()))
                .orElseThrow(() -> new BadCredentialsException("Wrong user name or password")));
    }

    @Bean
    SecurityWebFilterChain userChain(
            ServerHttpSecurity http, Logins logins, ApiTokens tokens, ReactiveAuthenticationManager basicLogins) {
        // With no challenge a browser never stores Basic credentials, so they cannot ride on a forged request.
        ServerAuthenticationEntryPoint unauthorized = new HttpStatusServerEntryPoint(HttpStatus.UNAUTHORIZED);
        ServerAuthenticationEntryPoint toLogin = new RedirectServerAuthenticationEntryPoint("/login");
        RedirectServerLogoutSuccessHandler signedOut = new RedirectServerLogoutSuccessHandler();
        signedOut.setLogoutSuccessUrl(URI.create("/login?out"));
        return http.authorizeExchange(routes -> routes.matchers(pathMatchers(
                                "/login/**", "/setup", "/welcome", "/css/**", "/js/**", "/images/**", "/favicon.ico"))
                        .permitAll()
                        .pathMatchers("/feeds/*/visits.ics", "/task")
                        .permitAll()
                        .anyExchange()
                        .authenticated())
                .securityContextRepository(logins)
                .addFilterAt(Logins.byPassword(basicLogins), SecurityWebFiltersOrder.HTTP_BASIC)
                .addFilterAt(Logins.byToken(tokens), SecurityWebFiltersOrder.AUTHENTICATION)
                .logout(logout -> logout.logoutHandler(new WebSessionServerLogoutHandler())
                        .logoutSuccessHandler(signedOut))
                .exceptionHandling(errors -> errors.authenticationEntryPoint(
                        (exchange, error) -> (isApi(exchange) ? unauthorized : toLogin).commence(exchange, error)))
                .csrf(csrf -> csrf.csrfTokenRepository(new FormTokens())
                        .requireCsrfProtectionMatcher(exchange -> isScript(exchange)
                                ? MatchResult.notMatch()
                                : CsrfWebFilter.DEFAULT_CSRF_MATCHER.matches(exchange))
                        // The usual cause is a form left open until its session ended.
                        .accessDeniedHandler((exchange, error) -> refuseStaleForm(exchange)))
                .headers(headers -> headers.referrerPolicy(referrer -> referrer.policy(ReferrerPolicy.SAME_ORIGIN)))
                .build();
    }

    private static Mono<Void> refuseStaleForm(ServerWebExchange exchange) {
        if (isApi(exchange)) {
            exchange.getResponse().setStatusCode(HttpStatus.FORBIDDEN);
        } else {
            exchange.getResponse().setStatusCode(HttpStatus.SEE_OTHER);
            exchange.getResponse().getHeaders().setLocation(URI.create("/login?expired"));
        }
        return exchange.getResponse().setComplete();
    }

    private static boolean isApi(ServerWebExchange exchange) {
        return exchange.getRequest().getPath().value().startsWith("/api/");
    }

    private static boolean isScript(ServerWebExchange exchange) {
        HttpHeaders headers = exchange.getRequest().getHeaders();
        return isApi(exchange)
                && headers.containsHeader(HttpHeaders.AUTHORIZATION)
                && !headers.containsHeader(HttpHeaders.ORIGIN);
    }
}
