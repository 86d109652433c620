package org.upstate.core.trials;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.upstate.core.BadInputException;
import org.upstate.core.Limits;
import org.upstate.core.table.Table;
import org.upstate.core.table.Text;

/** A file of trials as a table, whichever program wrote it. */
public record TrialFile(String name, Format format, Table table) {

    /** Who wrote a file, as its content tells. */
    public enum Format {
        TABLE,
        JSON,
        PSYCHOPY,
        JSPSYCH,
        JSPSYCH_JSON,
        EPRIME_LOG,
        EPRIME_EXPORT
    }

    /** The wanted columns help to find the header. The file is read even if it lacks some. */
    public static TrialFile read(String name, byte[] bytes, List<String> wanted) {
        Limits.require(name, "bytes", bytes.length, Limits.TEXT_BYTES);
        String text = Text.decode(bytes);
        if (text.stripLeading().startsWith(EPrimeLog.START)) {
            return new TrialFile(name, Format.EPRIME_LOG, EPrimeLog.table(name, text));
        }
        if (JsonTrials.looksLike(text)) {
            Table table = JsonTrials.table(name, text);
            return new TrialFile(name, isJsPsych(table) ? Format.JSPSYCH_JSON : Format.JSON, table);
        }
        String header = text.lines().findFirst().orElse("");
        byte[] whole = header.contains(".thisRepN") || header.contains("psychopyVersion")
                ? mendQuotes(text, header).getBytes(UTF_8)
                : bytes;
        Table table = table(name, whole, wanted);
        return new TrialFile(name, format(table), table);
    }

    /** Where a row stands, in the words of someone who has the file open. */
    String place(long line) {
        return format == Format.JSON || format == Format.JSPSYCH_JSON ? "row " + (line - 1) : "line " + line;
    }

    /** Empty for a file that has no header of its own. */
    String headerPlace() {
        return Set.of(Format.JSON, Format.JSPSYCH_JSON, Format.EPRIME_LOG).contains(format)
                ? ""
                : ", line " + table.headerLine();
    }

    /** The unit in which the program is known to write this column, or that the column's name gives. */
    public @Nullable String unitOf(String column) {
        String lower = column.toLowerCase(Locale.ROOT);
        String known = switch (format) {
            case PSYCHOPY -> lower.matches(".*\\.(rt|started|stopped|duration)") ? "s" : null;
            case JSPSYCH, JSPSYCH_JSON -> lower.matches("rt|time_elapsed|rt_key_duration") ? "ms" : null;
            case EPRIME_LOG, EPRIME_EXPORT -> lower.matches(".*\\.(rt|rttime|onsettime|onsetdelay)") ? "ms" : null;
            case TABLE, JSON -> null;
        };
        Matcher suffix = Pattern.compile(".*?(?:[_ ](ms|msec|s|sec|seconds|minutes)|[(\\[](ms|s|sec|min|h)[)\\]])")
                .matcher(lower);
        return known != null || !suffix.matches()
                ? known
                : Units.plain(Objects.requireNonNullElse(suffix.group(1), suffix.group(2)));
    }

    /** Whether this is how the program writes that nobody responded. */
    boolean meansNoResponse(String column, String cell) {
        boolean eprime = format == Format.EPRIME_LOG || format == Format.EPRIME_EXPORT;
        return cell.equals("None")
                || cell.equals("[]")
                || cell.equals("undefined")
                || (eprime && column.toUpperCase(Locale.ROOT).endsWith(".RT") && cell.equals("0"));
    }

    private static Table table(String name, byte[] bytes, List<String> wanted) {
        for (List<String> columns : List.of(List.of("ExperimentName", "Subject"), wanted)) {
            try {
                if (!columns.isEmpty()) {
                    return Table.decode(name, bytes, columns.toArray(String[]::new));
                }
            } catch (BadInputException notSo) {
                // A flaw in the rows is named; a header that is not found is looked for in the next way.
                if (!String.valueOf(notSo.getMessage()).startsWith(name + ": has no column")) {
                    throw notSo;
                }
            }
        }
        return Table.decodeAny(name, bytes);
    }

    private static Format format(Table table) {
        if (table.has("ExperimentName") && table.has("Subject")) {
            return Format.EPRIME_EXPORT;
        }
        if (table.has("psychopyVersion") || table.columns().stream().anyMatch(column -> column.endsWith(".thisRepN"))) {
            return Format.PSYCHOPY;
        }
        return isJsPsych(table) ? Format.JSPSYCH : Format.TABLE;
    }

    private static boolean isJsPsych(Table table) {
        return table.has("trial_type") && table.has("trial_index") && table.has("time_elapsed");
    }

    /** PsychoPy does not double a quotation mark inside a quoted cell. One closes the cell only once they pair up. */
    private static String mendQuotes(String text, String header) {
        char separator = header.contains("\t") ? '\t' : header.contains(";") ? ';' : ',';
        StringBuilder mended = new StringBuilder();
        int inner = -1;
        for (int i = 0; i < text.length(); i++) {
            char letter = text.charAt(i);
            char before = i == 0 ? '\n' : text.charAt(i - 1);
            char next = i + 1 == text.length() ? '\n' : text.charAt(i + 1);
            mended.append(letter);
            if (letter != '"') {
                continue;
            }
            if (inner < 0) {
                inner = before == separator || before == '\n' ? 0 : -1;
            } else if (inner % 2 == 0 && (next == separator || next == '\n')) {
                inner = -1;
            } else if (next == '"' && inner % 2 == 0) {
                // Doubled already, as after a spreadsheet has saved the file.
                mended.append(text.charAt(++i));
            } else {
                mended.append('"');
                inner++;
            }
        }
        return mended.toString();
    }
}
