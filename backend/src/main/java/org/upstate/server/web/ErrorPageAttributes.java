package org.upstate.server.web;

import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.springframework.boot.web.error.ErrorAttributeOptions;
import org.springframework.boot.webflux.error.DefaultErrorAttributes;
import org.springframework.stereotype.Component;
import org.springframework.web.reactive.function.server.ServerRequest;
import org.springframework.web.server.ResponseStatusException;

/** The error page shows our own refusals, which are written for people, and no other exception's message. */
@Component
class ErrorPageAttributes extends DefaultErrorAttributes {
    @Override
    public Map<String, @Nullable Object> getErrorAttributes(ServerRequest request, ErrorAttributeOptions options) {
        Map<String, @Nullable Object> attributes = super.getErrorAttributes(request, options);
        if (getError(request) instanceof ResponseStatusException refusal
                && (refusal.getClass() == ResponseStatusException.class || refusal instanceof TooOften)) {
            attributes.put("detail", refusal.getReason());
        }
        return attributes;
    }
}
