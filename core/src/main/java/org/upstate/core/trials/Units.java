package org.upstate.core.trials;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.Locale;
import java.util.Map;

/** The units of imported measures. Any is allowed; times can be converted. */
final class Units {
    private static final Map<String, Double> MS_IN = Map.of("ms", 1.0, "s", 1e3, "min", 6e4, "h", 3.6e6);

    private Units() {}

    static String plain(String unit) {
        return switch (unit.strip().toLowerCase(Locale.ROOT)) {
            case "ms", "msec", "milliseconds" -> "ms";
            case "s", "sec", "seconds" -> "s";
            case "min", "minutes" -> "min";
            case "h", "hours" -> "h";
            case "proportion" -> "proportion";
            case "percent" -> "%";
            default -> unit.strip();
        };
    }

    static boolean isTime(String unit) {
        return MS_IN.containsKey(unit);
    }

    /** In decimal arithmetic, so that 0.345 s is 345 ms and not a hair less. */
    static double convert(double value, String from, String to) {
        return from.equals(to)
                ? value
                : BigDecimal.valueOf(value)
                        .multiply(BigDecimal.valueOf(MS_IN.getOrDefault(from, 1.0)))
                        .divide(BigDecimal.valueOf(MS_IN.getOrDefault(to, 1.0)), MathContext.DECIMAL64)
                        .doubleValue();
    }
}
