package org.upstate.server.web;

import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import java.util.function.Supplier;
import org.springframework.core.io.buffer.DataBuffer;
import org.springframework.core.io.buffer.DataBufferUtils;
import org.springframework.http.HttpStatus;
import org.springframework.ui.Model;
import org.springframework.web.server.ResponseStatusException;
import org.springframework.web.server.ServerWebExchange;
import org.upstate.core.BadInputException;

/** What people send: forms and files. For controller methods with a plain result, which may block. */
public final class Forms {
    private Forms() {}

    /**
     * Does what a form asks. After a mistake or a conflict it shows the page again, with {@code mistake} and with what
     * was {@code typed}, so that nothing is lost.
     */
    public static String attempt(
            ServerWebExchange exchange, Model model, Supplier<String> action, Supplier<String> page) {
        try {
            return action.get();
        } catch (BadInputException mistake) {
            exchange.getResponse().setStatusCode(HttpStatus.BAD_REQUEST);
            model.addAttribute("mistake", mistake.getMessage());
        } catch (ResponseStatusException refusal) {
            if (refusal.getStatusCode().value() != HttpStatus.CONFLICT.value() && !(refusal instanceof TooOften)) {
                throw refusal;
            }
            exchange.getResponse().setStatusCode(refusal.getStatusCode());
            exchange.getResponse().getHeaders().putAll(refusal.getHeaders());
            model.addAttribute("mistake", refusal.getReason());
        }
        Map<String, String> typed = typed(exchange);
        typed.keySet().removeIf(name -> name.contains("assword"));
        model.addAttribute("typed", typed);
        return page.get();
    }

    /** The form's fields. */
    public static Map<String, String> typed(ServerWebExchange exchange) {
        return new HashMap<>(
                Objects.requireNonNull(exchange.getFormData().block()).toSingleValueMap());
    }

    /** A file that is the request's whole body. */
    public static byte[] file(ServerWebExchange exchange, int mostMegabytes) {
        DataBuffer joined = DataBufferUtils.join(BodyLimits.atMost(mostMegabytes, exchange.getRequest(), "file"))
                .block();
        if (joined == null) {
            return new byte[0];
        }
        byte[] bytes = new byte[joined.readableByteCount()];
        DataBufferUtils.release(joined.read(bytes));
        return bytes;
    }
}
