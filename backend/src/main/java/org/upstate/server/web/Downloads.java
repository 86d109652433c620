package org.upstate.server.web;

import static java.nio.charset.StandardCharsets.UTF_8;

import org.springframework.http.ContentDisposition;
import org.springframework.http.HttpHeaders;
import org.springframework.http.MediaType;
import org.springframework.http.ResponseEntity;

/** Answers that a browser saves rather than shows. */
public final class Downloads {
    private Downloads() {}

    public static ResponseEntity<byte[]> of(String name, String type, byte[] bytes) {
        return named(name, type).body(bytes);
    }

    /** For a body that is streamed. */
    public static ResponseEntity.BodyBuilder named(String name, String type) {
        return ResponseEntity.ok()
                .contentType(MediaType.parseMediaType(type))
                .header(
                        HttpHeaders.CONTENT_DISPOSITION,
                        ContentDisposition.attachment()
                                .filename(name.replaceAll("[/\\\\\\p{Cc}]", "_"), UTF_8)
                                .build()
                                .toString());
    }

    public static ResponseEntity<byte[]> text(String name, String type, String text) {
        return of(name, type + ";charset=UTF-8", text.getBytes(UTF_8));
    }
}
