package org.upstate.server.web;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.Map;
import java.util.Objects;
import org.springframework.core.Ordered;
import org.springframework.core.annotation.Order;
import org.springframework.http.MediaType;
import org.springframework.http.ProblemDetail;
import org.springframework.http.server.reactive.ServerHttpResponse;
import org.springframework.stereotype.Component;
import org.springframework.web.server.ResponseStatusException;
import org.springframework.web.server.ServerWebExchange;
import org.springframework.web.server.WebExceptionHandler;
import org.upstate.core.link.Link;
import reactor.core.publisher.Mono;

/** Gives a refusal that no REST controller saw its headers, and under /api the form of a problem. */
@Component
@Order(Ordered.HIGHEST_PRECEDENCE)
class EarlyRefusals implements WebExceptionHandler {
    @Override
    public Mono<Void> handle(ServerWebExchange exchange, Throwable error) {
        ServerHttpResponse response = exchange.getResponse();
        if (response.isCommitted() || !(error instanceof ResponseStatusException refusal)) {
            return Mono.error(error);
        }
        response.getHeaders().putAll(refusal.getHeaders());
        if (!exchange.getRequest().getPath().value().startsWith("/api/")) {
            return Mono.error(error);
        }
        int status = refusal.getStatusCode().value();
        ProblemDetail problem = refusal.getBody();
        String json = Link.encode(Map.of(
                "status", status,
                "title", String.valueOf(problem.getTitle()),
                "detail", Objects.requireNonNullElse(problem.getDetail(), "")));
        response.setRawStatusCode(status);
        response.getHeaders().setContentType(MediaType.APPLICATION_PROBLEM_JSON);
        return response.writeWith(Mono.just(response.bufferFactory().wrap(json.getBytes(UTF_8))));
    }
}
