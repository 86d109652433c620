package org.upstate.server.health;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.micrometer.prometheusmetrics.PrometheusMeterRegistry;
import java.security.MessageDigest;
import org.springframework.beans.factory.annotation.Value;
import org.springframework.http.HttpHeaders;
import org.springframework.http.HttpStatus;
import org.springframework.http.ResponseEntity;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.RequestHeader;
import org.springframework.web.bind.annotation.RestController;
import org.upstate.server.replica.Bus;
import reactor.core.publisher.Mono;

@RestController
class HealthApi {
    static final String HEALTH = "/health";
    static final String METRICS = "/metrics";

    record Health(String status) {}

    private final Bus bus;
    private final PrometheusMeterRegistry meters;
    private final String token;

    HealthApi(Bus bus, PrometheusMeterRegistry meters, @Value("${UPSTATE_METRICS_TOKEN:}") String token) {
        this.bus = bus;
        this.meters = meters;
        this.token = token.strip();
    }

    /** From what the bus last saw, so that it answers at once however busy the pool of connections is. */
    @GetMapping(HEALTH)
    Mono<ResponseEntity<Health>> health() {
        return Mono.just(
                bus.isConnected()
                        ? ResponseEntity.ok(new Health("up"))
                        : ResponseEntity.status(HttpStatus.SERVICE_UNAVAILABLE).body(new Health("no database")));
    }

    /** A token of its own, so that Prometheus holds nothing that opens a study. */
    @GetMapping(METRICS)
    ResponseEntity<String> metrics(@RequestHeader(name = HttpHeaders.AUTHORIZATION, defaultValue = "") String given) {
        if (token.isEmpty()) {
            return text(HttpStatus.NOT_FOUND, "Set UPSTATE_METRICS_TOKEN to serve metrics.\n");
        }
        return MessageDigest.isEqual(given.getBytes(UTF_8), ("Bearer " + token).getBytes(UTF_8))
                ? text(HttpStatus.OK, meters.scrape())
                : text(HttpStatus.UNAUTHORIZED, "Send UPSTATE_METRICS_TOKEN as a bearer token.\n");
    }

    private static ResponseEntity<String> text(HttpStatus status, String body) {
        return ResponseEntity.status(status)
                .header(HttpHeaders.CONTENT_TYPE, "text/plain; version=0.0.4; charset=utf-8")
                .body(body);
    }
}
