package org.upstate.server.web;

import java.util.concurrent.atomic.AtomicLong;
import java.util.regex.Pattern;
import org.springframework.core.io.buffer.DataBuffer;
import org.springframework.core.io.buffer.DataBufferUtils;
import org.springframework.http.HttpStatus;
import org.springframework.http.server.reactive.HttpHandler;
import org.springframework.http.server.reactive.HttpHandlerDecoratorFactory;
import org.springframework.http.server.reactive.ServerHttpRequest;
import org.springframework.http.server.reactive.ServerHttpRequestDecorator;
import org.springframework.stereotype.Component;
import org.springframework.web.server.ResponseStatusException;
import org.upstate.core.link.Link;
import reactor.core.publisher.Flux;

/** The most that any request may send. JSON and each kind of file have lower limits of their own. */
@Component
class BodyLimits implements HttpHandlerDecoratorFactory {
    private static final int FORM_MB = 1;
    private static final int API_MB = 32;
    private static final Pattern RECORDING = Pattern.compile(Link.FILE.replaceAll("\\{\\w+}", "[^/]+"));
    private static final int PIECE_OF_A_RECORDING_MB = 1024;

    @Override
    public HttpHandler apply(HttpHandler next) {
        return (request, response) -> next.handle(
                new ServerHttpRequestDecorator(request) {
                    @Override
                    public Flux<DataBuffer> getBody() {
                        return atMost(megabytes(request), request, "request");
                    }
                },
                response);
    }

    private static int megabytes(ServerHttpRequest request) {
        String path = request.getPath().value();
        if (!path.startsWith("/api/")) {
            return FORM_MB;
        }
        return RECORDING.matcher(path).matches() ? PIECE_OF_A_RECORDING_MB : API_MB;
    }

    /** The body, which fails unread when its stated length is too great, and otherwise as soon as it gets there. */
    static Flux<DataBuffer> atMost(int megabytes, ServerHttpRequest request, String what) {
        long mostBytes = (long) megabytes << 20;
        if (request.getHeaders().getContentLength() > mostBytes) {
            return Flux.error(() -> tooLarge(what, megabytes));
        }
        AtomicLong bytes = new AtomicLong();
        return request.getBody().handle((buffer, onward) -> {
            if (bytes.addAndGet(buffer.readableByteCount()) > mostBytes) {
                DataBufferUtils.release(buffer);
                onward.error(tooLarge(what, megabytes));
            } else {
                onward.next(buffer);
            }
        });
    }

    static ResponseStatusException tooLarge(String what, long megabytes) {
        return new ResponseStatusException(
                HttpStatus.CONTENT_TOO_LARGE, "The " + what + " is larger than " + megabytes + " MB.");
    }
}
