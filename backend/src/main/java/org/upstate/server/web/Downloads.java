package org.upstate.server.web;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.List;
import java.util.stream.Stream;
import org.springframework.http.ContentDisposition;
import org.springframework.http.HttpHeaders;
import org.springframework.http.MediaType;
import org.springframework.http.ResponseEntity;
import org.upstate.core.report.DataTable;
import org.upstate.core.report.Figure;
import org.upstate.core.report.Svg;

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

    /** A figure's picture when the name ends in {@code .svg}, and otherwise the numbers of a figure or a table. */
    public static ResponseEntity<byte[]> figureOrTable(
            String name, String id, List<Figure> figures, List<DataTable> tables) {
        Stream<Figure> named = figures.stream().filter(figure -> figure.id().equals(id));
        if (name.endsWith(".svg")) {
            return text(
                    name,
                    "image/svg+xml",
                    named.findFirst().map(Svg::file).orElseThrow(() -> Refusals.notFound("figure")));
        }
        return Stream.concat(
                        named.map(Figure::table),
                        tables.stream().filter(table -> table.id().equals(id)))
                .findFirst()
                // Without a byte-order mark Excel garbles µV.
                .map(table -> text(name, "text/tab-separated-values", "\uFEFF" + table.tsv()))
                .orElseThrow(() -> Refusals.notFound("table"));
    }
}
