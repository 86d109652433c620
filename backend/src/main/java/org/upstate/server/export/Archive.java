package org.upstate.server.export;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.BufferedWriter;
import java.io.IOException;
import java.io.OutputStream;
import java.io.OutputStreamWriter;
import java.io.Writer;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.StringJoiner;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.regex.Pattern;
import java.util.zip.Deflater;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import org.jspecify.annotations.Nullable;
import org.upstate.core.report.DataTable;
import org.upstate.core.report.Numbers;
import tools.jackson.databind.SerializationFeature;
import tools.jackson.databind.json.JsonMapper;

/** A zip that is written as it is sent. It has no directory until it is finished, so a broken export cannot pass as whole. */
final class Archive {
    private static final JsonMapper JSON =
            JsonMapper.builder().enable(SerializationFeature.INDENT_OUTPUT).build();

    /** A negative number is none, even where it is stored as text. */
    private static final Pattern FORMULA = Pattern.compile("(?s)(?!-(0|[1-9]\\d{0,10})(\\.\\d+)?\\z)\\s*[-=+@].*");

    /** What a spreadsheet would turn into another number, or into a date. */
    private static final Pattern CONVERTED =
            Pattern.compile("(?i)0\\d+|\\d{12,}|\\d+e[-+]?\\d+|\\d+([-/.,:]\\d+)+|\\d+[- ]?%1$s|%1$s[- ]?\\d+"
                    .formatted("(jan|feb|mar|march|apr|may|jun|jul|aug|sep|sept|oct|nov|dec)"));

    private final ZipOutputStream zip;

    Archive(OutputStream out) {
        zip = new ZipOutputStream(out);
    }

    /** The stream is good until the next file, and is not to be closed. */
    OutputStream file(String path, boolean compressed) throws IOException {
        zip.closeEntry();
        zip.setLevel(compressed ? Deflater.DEFAULT_COMPRESSION : Deflater.NO_COMPRESSION);
        zip.putNextEntry(new ZipEntry(path));
        return zip;
    }

    void text(String path, String text) throws IOException {
        file(path, true).write(text.getBytes(UTF_8));
    }

    void json(String path, Map<String, ?> fields) throws IOException {
        text(path, JSON.writeValueAsString(new TreeMap<>(fields)) + "\n");
    }

    /** As BIDS wants it, with {@code n/a} for what is missing. */
    void tsv(String path, Tidy table) throws IOException {
        lines(path, "", table, cells -> {
            List<String> texts = new ArrayList<>();
            for (Object cell : cells) {
                String text = cell == null ? Numbers.MISSING : Tidy.text(cell);
                texts.add(text.contains("\"") ? quoted(FORMULA.matcher(text).matches() ? "'" + text : text) : text);
            }
            return DataTable.line(texts);
        });
    }

    /** A table, and beside it the JSON that describes its columns. */
    void described(String stem, Tidy table, Map<String, ?> more) throws IOException {
        tsv(stem + ".tsv", table);
        Map<String, Object> sidecar = new HashMap<>(more);
        for (Tidy.Column column : table.columns()) {
            sidecar.put(
                    column.name(),
                    column.unit().isEmpty()
                            ? Map.of("Description", column.description())
                            : new TreeMap<>(Map.of("Description", column.description(), "Units", column.unit())));
        }
        json(stem + ".json", sidecar);
    }

    /** Unless it is to be exact, text that a spreadsheet would run or convert gets an apostrophe. */
    void csv(String path, Tidy table, boolean exact) throws IOException {
        lines(path, exact ? "" : "\uFEFF", table, cells -> {
            StringJoiner line = new StringJoiner(",", "", "\r\n");
            for (Object cell : cells) {
                if (cell instanceof String text) {
                    boolean guarded = !exact
                            && (FORMULA.matcher(text).matches()
                                    || CONVERTED.matcher(text).matches());
                    line.add(quoted(guarded ? "'" + text : text));
                } else {
                    line.add(cell == null ? "" : Tidy.text(cell));
                }
            }
            return line.toString();
        });
    }

    void finish() throws IOException {
        zip.close();
    }

    private void lines(String path, String start, Tidy table, Function<List<@Nullable Object>, String> format)
            throws IOException {
        Writer out = new BufferedWriter(new OutputStreamWriter(file(path, true), UTF_8));
        out.write(start);
        for (Iterator<List<@Nullable Object>> lines = table.lines().iterator(); lines.hasNext(); ) {
            out.write(format.apply(lines.next()));
        }
        out.flush();
    }

    private static String quoted(String text) {
        return '"' + text.replace("\"", "\"\"") + '"';
    }
}
