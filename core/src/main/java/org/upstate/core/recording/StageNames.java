package org.upstate.core.recording;

import java.text.Normalizer;
import java.util.HashMap;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.upstate.core.BadInputException;

/** The words for stages, and the codes that a user has explained. A bare number means nothing by itself. */
final class StageNames {
    static final String EXAMPLE = "0=W,1=N1,2=N2,3=N3,5=R,9=n/a";

    private static final Pattern NUMBER = Pattern.compile("[+-]?\\d{1,3}([.,]0+)?");
    private static final Pattern SPACES = Pattern.compile("\\s+");
    private static final Map<String, Optional<Stage>> WORDS = new HashMap<>();

    static {
        name(Stage.W, "W WAKE AWAKE WAKEFULNESS WK S0 EVEIL VEILLE WACH VIGILIA VEGLIA WAKKER");
        name(Stage.N1, "N1 S1 NREM1 NONREM1");
        name(Stage.N2, "N2 S2 NREM2 NONREM2");
        name(Stage.N3, "N3 N4 S3 S4 NREM3 NREM4 NONREM3 NONREM4 SWS");
        name(Stage.R, "R REM");
        name(
                null,
                "? U UNS UNSCORED UNKNOWN NOTSCORED NOSTAGE N/A NA NAN M MT MVT MOVEMENT MOVEMENTTIME A ART ARTEFACT ARTIFACT");
    }

    private final Map<String, Optional<Stage>> codes = new HashMap<>();

    /** @param given such as {@link #EXAMPLE} */
    StageNames(@Nullable String given) {
        if (given == null || given.isBlank()) {
            return;
        }
        // The patterns below would take cubic time on a long run of spaces.
        String spaced =
                SPACES.matcher(given.strip()).replaceAll(run -> run.group().contains("\n") ? "\n" : " ");
        for (String pair : spaced.replaceAll("\\s*[=:]\\s*", "=").split("\\s*[,;\\n]\\s*|\\s+(?=\\S+=)", 0)) {
            String[] sides = pair.split("=", -1);
            Optional<Stage> stage = sides.length == 2 && !sides[0].isBlank() ? WORDS.get(key(sides[1])) : null;
            if (stage == null) {
                throw new BadInputException(
                        "codes: \"" + pair + "\" is not a code and its stage; write them as " + EXAMPLE);
            }
            Optional<Stage> before = codes.put(key(sides[0]), stage);
            if (before != null && !before.equals(stage)) {
                throw new BadInputException("codes: " + sides[0] + " is given two stages");
            }
        }
    }

    private static void name(@Nullable Stage stage, String words) {
        for (String word : words.split(" ", -1)) {
            WORDS.put(word, Optional.ofNullable(stage));
        }
    }

    static boolean isCode(String cell) {
        return NUMBER.matcher(cell).matches();
    }

    /** Whether this is a stage, or a word for unscored time. */
    boolean knows(String cell) {
        return codes.containsKey(key(cell)) || WORDS.containsKey(key(cell));
    }

    /** Null for unscored time, and for a word that is not known. */
    @Nullable
    Stage stage(String cell) {
        String key = key(cell);
        return codes.getOrDefault(key, WORDS.getOrDefault(key, Optional.empty()))
                .orElse(null);
    }

    private static String key(String cell) {
        String text = cell.strip().replace('\u2212', '-');
        if (isCode(text)) {
            return String.valueOf(Integer.parseInt(text.replaceFirst("[.,].*", "")));
        }
        return Normalizer.normalize(text, Normalizer.Form.NFD)
                .toUpperCase(Locale.ROOT)
                .replaceAll("[\\p{M}\\s\\h_-]", "")
                .replaceFirst("(?<=.)SLEEP$", "")
                .replaceFirst("^(SLEEP)?(STAGE|STADE|STADIUM)(?=[1-4]$)", "S")
                .replaceFirst("^(SLEEPSTAGE|STAGE|STADE|STADIUM|SLEEP)(?=\\D)", "");
    }
}
