package org.upstate.core.report;

import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Numbers as a report stores and shows them. What is not finite is missing: null in data, {@code n/a} in text. */
public final class Numbers {
    public static final String MISSING = "n/a";

    private Numbers() {}

    /** Rounded to five significant digits, which keeps stored results small. */
    public static List<@Nullable Double> list(double... values) {
        List<@Nullable Double> rounded = new ArrayList<>(values.length);
        for (double value : values) {
            rounded.add(round(value, 5));
        }
        return Collections.unmodifiableList(rounded);
    }

    /** With at most this many decimals, and no exponent. */
    public static String text(@Nullable Double value, int decimals) {
        return value == null || !Double.isFinite(value)
                ? MISSING
                : BigDecimal.valueOf(value)
                        .setScale(decimals, RoundingMode.HALF_EVEN)
                        .stripTrailingZeros()
                        .toPlainString();
    }

    /** For reading: three significant digits, and one decimal from 10 to 1000. */
    public static String brief(@Nullable Double value) {
        if (value == null || !Double.isFinite(value)) {
            return MISSING;
        }
        double size = Math.abs(value);
        return size >= 10 ? text(value, size >= 1000 ? 0 : 1) : text(round(value, 3), 4);
    }

    static @Nullable Double round(double value, int digits) {
        return Double.isFinite(value)
                ? BigDecimal.valueOf(value).round(new MathContext(digits)).doubleValue()
                : null;
    }

    static double orNaN(@Nullable Double value) {
        return value == null ? Double.NaN : value;
    }
}
