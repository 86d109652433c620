package org.upstate.core.protocol;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.upstate.core.Limits;

/** The units in which people write quantities, such as {@code 2.5s}, {@code -80 uV} or {@code 0.5-1.2Hz}. */
public enum Unit {
    SECONDS("s", "a time in ms, s, min or h", Map.of("ms", 1e-3, "s", 1.0, "min", 60.0, "h", 3600.0)),
    MICROVOLTS("uV", "a voltage in uV or mV", Map.of("uv", 1.0, "mv", 1e3)),
    HERTZ("Hz", "a frequency in Hz or kHz", Map.of("hz", 1.0, "khz", 1e3)),
    DEGREES("deg", "an angle in deg", Map.of("deg", 1.0, "°", 1.0)),
    DECIBELS("dB", "a level in dB", Map.of("db", 1.0)),
    MILLIAMPERES("mA", "a current in mA or uA", Map.of("ma", 1.0, "ua", 1e-3)),
    MILLICOULOMBS("mC", "a charge in mC or C", Map.of("mc", 1.0, "c", 1e3)),
    PERCENT("%", "a share in %", Map.of("%", 1.0)),
    NONE("", "a number", Map.of("", 1.0));

    private static final String NUMBER = "([-+]?(?:\\d+\\.?\\d*|\\.\\d+)(?:e[-+]?\\d+)?)\\s*([a-z%°]*)";
    private static final Pattern SINGLE = Pattern.compile(NUMBER);
    private static final Pattern RANGE = Pattern.compile(NUMBER + "\\s*-\\s*" + NUMBER);

    private final String symbol;
    private final String description;

    @SuppressWarnings("ImmutableEnumChecker") // Map.of is immutable.
    private final Map<String, Double> factors;

    Unit(String symbol, String description, Map<String, Double> factors) {
        this.symbol = symbol;
        this.description = description;
        this.factors = factors;
    }

    /** The value in this unit; empty when the text is not a quantity of this kind. */
    public Optional<Double> parse(String text) {
        Matcher match = SINGLE.matcher(plain(text));
        return match.matches() ? scaled(match.group(1), match.group(2)) : Optional.empty();
    }

    /** A value as {@link #parse} reads it, to six digits. */
    public String format(double value) {
        return new BigDecimal(value, new MathContext(6)).stripTrailingZeros().toPlainString() + symbol;
    }

    /** Reads {@code 2-3s}, {@code 500ms-3s}, or one value as a range of no width. */
    Optional<Range> parseRange(String text) {
        Matcher match = RANGE.matcher(plain(text));
        if (!match.matches()) {
            return parse(text).map(value -> new Range(value, value));
        }
        String lowSymbol = match.group(2).isEmpty() ? match.group(4) : match.group(2);
        return scaled(match.group(1), lowSymbol)
                .flatMap(low -> scaled(match.group(3), match.group(4)).map(high -> new Range(low, high)));
    }

    String describe(double least, double most) {
        return description + ", from " + format(least) + " to " + format(most);
    }

    private Optional<Double> scaled(String number, String written) {
        return Optional.ofNullable(factors.get(written)).map(factor -> factor * Double.parseDouble(number));
    }

    /** Text pasted from a paper has typographic signs. */
    private static String plain(String text) {
        return text.length() > Limits.WORD_CHARACTERS
                ? ""
                : text.toLowerCase(Locale.ROOT)
                        .replaceAll("[−–]", "-")
                        .replaceAll("[µμ]", "u")
                        .replaceAll("\\h", " ")
                        .strip();
    }
}
