package org.upstate.server.access;

import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.factory.annotation.Value;
import org.springframework.security.authentication.ReactiveAuthenticationManager;
import org.springframework.security.oauth2.client.authentication.OAuth2AuthorizationCodeAuthenticationToken;
import org.springframework.security.oauth2.client.endpoint.WebClientReactiveAuthorizationCodeTokenResponseClient;
import org.springframework.security.oauth2.client.oidc.authentication.OidcAuthorizationCodeReactiveAuthenticationManager;
import org.springframework.security.oauth2.client.registration.ClientRegistration;
import org.springframework.security.oauth2.client.registration.ClientRegistrations;
import org.springframework.security.oauth2.client.web.server.DefaultServerOAuth2AuthorizationRequestResolver;
import org.springframework.security.oauth2.core.endpoint.OAuth2AuthorizationExchange;
import org.springframework.security.oauth2.core.endpoint.OAuth2AuthorizationRequest;
import org.springframework.security.oauth2.core.endpoint.OAuth2AuthorizationResponse;
import org.springframework.security.oauth2.core.oidc.user.DefaultOidcUser;
import org.springframework.stereotype.Component;
import org.springframework.web.server.ServerWebExchange;
import reactor.core.publisher.Mono;

/** The OpenID Connect provider, if there is one. It is first asked when someone signs in, so it may be down at the start. */
@Component
public class Institution {
    static final String RETURN_PATH = "/login/institution/return";

    /** A person at a provider. */
    record Identity(String issuer, String subject) {}

    /** A visit to the provider, which the browser's session keeps. Its attributes are the nonce and the PKCE verifier. */
    record Visit(String address, String state, String returnUri, Map<String, Object> attributes) {}

    private static final String NAME = "institution";
    private static final Duration PATIENCE = Duration.ofSeconds(30);

    private final String issuer;
    private final String clientId;
    private final String clientSecret;
    private final ReactiveAuthenticationManager checker = new OidcAuthorizationCodeReactiveAuthenticationManager(
            new WebClientReactiveAuthorizationCodeTokenResponseClient(),
            answer -> Mono.just(new DefaultOidcUser(List.of(), answer.getIdToken())));
    private volatile @Nullable ClientRegistration discovered;

    Institution(
            @Value("${upstate.oidc.issuer:}") String issuer,
            @Value("${upstate.oidc.client-id:}") String clientId,
            @Value("${upstate.oidc.client-secret:}") String clientSecret) {
        this.issuer = issuer.strip();
        this.clientId = clientId.strip();
        this.clientSecret = clientSecret.strip();
    }

    public boolean isOffered() {
        return !issuer.isEmpty();
    }

    Visit visit(ServerWebExchange exchange) {
        ClientRegistration client = client();
        var resolver = new DefaultServerOAuth2AuthorizationRequestResolver(name -> Mono.just(client));
        // Laboratory computers are shared: the last person's login at the provider must not let the next one in.
        resolver.setAuthorizationRequestCustomizer(request -> request.additionalParameters(Map.of("prompt", "login")));
        OAuth2AuthorizationRequest request =
                Objects.requireNonNull(resolver.resolve(exchange, NAME).block());
        return new Visit(
                request.getAuthorizationRequestUri(),
                String.valueOf(request.getState()),
                String.valueOf(request.getRedirectUri()),
                request.getAttributes());
    }

    /** Trades the code for an ID token, and checks the state and the token's signature, issuer, audience, time and nonce. */
    Identity identify(Visit visit, String code, String state) {
        ClientRegistration client = client();
        OAuth2AuthorizationRequest request = OAuth2AuthorizationRequest.authorizationCode()
                .authorizationUri(visit.address().replaceFirst("\\?.*", ""))
                .clientId(clientId)
                .scope("openid")
                .state(visit.state())
                .redirectUri(visit.returnUri())
                .attributes(visit.attributes())
                .build();
        OAuth2AuthorizationResponse response = OAuth2AuthorizationResponse.success(code)
                .state(state)
                .redirectUri(visit.returnUri())
                .build();
        var who = checker.authenticate(new OAuth2AuthorizationCodeAuthenticationToken(
                        client, new OAuth2AuthorizationExchange(request, response)))
                .block(PATIENCE);
        return new Identity(issuer, Objects.requireNonNull(who).getName());
    }

    private ClientRegistration client() {
        ClientRegistration client = discovered;
        if (client == null) {
            client = ClientRegistrations.fromOidcIssuerLocation(issuer)
                    .registrationId(NAME)
                    .clientId(clientId)
                    .clientSecret(clientSecret)
                    .scope("openid")
                    .redirectUri("{baseUrl}" + RETURN_PATH)
                    .build();
            discovered = client;
        }
        return client;
    }
}
