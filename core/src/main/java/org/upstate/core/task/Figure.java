package org.upstate.core.task;

import java.util.Collection;
import java.util.List;
import java.util.Objects;
import java.util.function.DoubleBinaryOperator;
import org.jspecify.annotations.Nullable;
import org.upstate.core.stats.Samples;

/** A finite number, or the reason that there is none. Arithmetic hands the reason on. */
record Figure(@Nullable Double value, int count, @Nullable String missing) {

    static Figure of(double value, int count) {
        return Double.isFinite(value) ? new Figure(value + 0.0, count, null) : none("the values are too large");
    }

    static Figure none(String why) {
        return new Figure(null, 0, why);
    }

    static Figure mean(List<Double> values, String whenNone) {
        return values.isEmpty()
                ? none(whenNone)
                : of(values.stream().mapToDouble(Double::doubleValue).sum() / values.size(), values.size());
    }

    static Figure mean(List<Trial> trials, String name, String whenNone) {
        return mean(Trial.values(trials, name), whenNone);
    }

    /** The mean of those that have a value; its count says how many did. */
    static Figure mean(Collection<Figure> figures) {
        List<Double> values =
                figures.stream().map(Figure::value).filter(Objects::nonNull).toList();
        return mean(
                values,
                figures.stream()
                        .map(Figure::missing)
                        .filter(Objects::nonNull)
                        .findFirst()
                        .orElse("there are no trials"));
    }

    static Figure median(List<Double> values, String whenNone) {
        return values.isEmpty() ? none(whenNone) : of(quantile(values, 0.5), values.size());
    }

    /** The median of what lies within 1.5 interquartile ranges of the quartiles. */
    static Figure tukeyMedian(List<Double> values, String whenNone) {
        if (values.isEmpty()) {
            return none(whenNone);
        }
        double lower = quantile(values, 0.25);
        double upper = quantile(values, 0.75);
        double reach = 1.5 * (upper - lower);
        return median(
                values.stream()
                        .filter(each -> each >= lower - reach && each <= upper + reach)
                        .toList(),
                whenNone);
    }

    Figure minus(Figure other) {
        return with(other, (a, b) -> a - b);
    }

    Figure percentOf(Figure whole) {
        return whole.value != null && whole.value <= 0
                ? none("it is a share of a value that is not above 0")
                : with(whole, (a, b) -> 100 * a / b);
    }

    Figure with(Figure other, DoubleBinaryOperator operation) {
        if (value == null) {
            return this;
        }
        return other.value == null ? other : of(operation.applyAsDouble(value, other.value), count);
    }

    private static double quantile(List<Double> values, double share) {
        return Samples.quantile(values.stream().mapToDouble(Double::doubleValue).toArray(), share);
    }
}
