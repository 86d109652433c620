package org.upstate.server.access;

import org.springdoc.core.utils.SpringDocUtils;
import org.springframework.context.annotation.Configuration;
import org.springframework.core.MethodParameter;
import org.springframework.http.HttpStatus;
import org.springframework.security.core.Authentication;
import org.springframework.web.reactive.BindingContext;
import org.springframework.web.reactive.config.WebFluxConfigurer;
import org.springframework.web.reactive.result.method.HandlerMethodArgumentResolver;
import org.springframework.web.reactive.result.method.annotation.ArgumentResolverConfigurer;
import org.springframework.web.server.ResponseStatusException;
import org.springframework.web.server.ServerWebExchange;
import org.upstate.server.database.Blocking;
import reactor.core.publisher.Mono;

/** Fills a controller's {@link Viewer} parameter afresh on each request, so that a withdrawn grant ends at once. */
@Configuration(proxyBeanMethods = false)
class ViewerArguments implements WebFluxConfigurer, HandlerMethodArgumentResolver {
    private final Accounts accounts;

    ViewerArguments(Accounts accounts) {
        this.accounts = accounts;
        SpringDocUtils.getConfig().addRequestWrapperToIgnore(Viewer.class);
    }

    @Override
    public void configureArgumentResolvers(ArgumentResolverConfigurer configurer) {
        configurer.addCustomResolver(this);
    }

    @Override
    public boolean supportsParameter(MethodParameter parameter) {
        return parameter.getParameterType() == Viewer.class;
    }

    @Override
    public Mono<Object> resolveArgument(MethodParameter parameter, BindingContext context, ServerWebExchange exchange) {
        return exchange.getPrincipal()
                .flatMap(principal -> Blocking.call(() -> accounts.viewer(principal.getName())
                        .map(viewer -> principal instanceof Authentication who && who.getDetails() instanceof Pass pass
                                ? viewer.on(pass)
                                : viewer)))
                .<Object>flatMap(Mono::justOrEmpty)
                .switchIfEmpty(Mono.error(() -> new ResponseStatusException(HttpStatus.UNAUTHORIZED)));
    }
}
