package org.upstate.server.web;

import org.springframework.http.HttpHeaders;
import org.springframework.http.HttpStatus;
import org.springframework.web.server.ResponseStatusException;

/** A 429, which says when to come back. */
public final class TooOften extends ResponseStatusException {
    private static final long serialVersionUID = 1;

    private final long waitS;

    public TooOften(String why, long waitS) {
        super(HttpStatus.TOO_MANY_REQUESTS, why);
        this.waitS = waitS;
    }

    @Override
    public HttpHeaders getHeaders() {
        HttpHeaders headers = new HttpHeaders();
        headers.set(HttpHeaders.RETRY_AFTER, Long.toString(waitS));
        return headers;
    }
}
