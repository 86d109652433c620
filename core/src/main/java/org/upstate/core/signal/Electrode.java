package org.upstate.core.signal;

import java.util.Locale;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** A place on a spherical head of radius 1, whose equator runs through Fpz, T7, Oz and T8. */
public record Electrode(double right, double front, double up) {
    private static final Pattern NAME = Pattern.compile("([A-Z]+?)(Z|\\d{1,2})");
    /** Steps of 10 % of the way from nasion to inion, forward from Cz. */
    private static final Map<String, Integer> ROWS = Map.ofEntries(
            Map.entry("FP", 4),
            Map.entry("AF", 3),
            Map.entry("F", 2),
            Map.entry("FC", 1),
            Map.entry("FT", 1),
            Map.entry("C", 0),
            Map.entry("T", 0),
            Map.entry("CP", -1),
            Map.entry("TP", -1),
            Map.entry("P", -2),
            Map.entry("PO", -3),
            Map.entry("O", -4));

    private static final Map<String, String> OLD_NAMES = Map.of("T3", "T7", "T4", "T8", "T5", "P7", "T6", "P8");
    private static final double STEP_RAD = Math.PI / 8;

    /** The electrode's name in a channel's label, in capitals: {@code FPZ} in "EEG Fpz-Cz". */
    public static String nameIn(String label) {
        return label.strip()
                .toUpperCase(Locale.ROOT)
                .replaceFirst("^EEG[ _:-]+", "")
                .replaceFirst("[ _:/.-].*", "");
    }

    /** The place of a channel of the 10-10 system, worked out from its name; null for any other. */
    public static @Nullable Electrode of(String label) {
        String name = OLD_NAMES.getOrDefault(nameIn(label), nameIn(label));
        if (name.equals("IZ")) {
            return polar(5 * STEP_RAD, Math.PI);
        }
        Matcher parts = NAME.matcher(name);
        Integer row = parts.matches() ? ROWS.get(parts.group(1)) : null;
        if (row == null) {
            return null;
        }
        Electrode middle = polar(row * STEP_RAD, 0);
        if (parts.group(2).equals("Z")) {
            return middle;
        }
        int number = Integer.parseInt(parts.group(2));
        int stepsOut = Math.abs(row) == 4 && number <= 2 ? 4 : (number + 1) / 2;
        if (number < 1 || number > 10 || (Math.abs(row) == 4 && number > 2 && number < 9)) {
            return null;
        }
        double azimuthRad = (number % 2 == 1 ? -1 : 1) * (5 - row) * Math.PI / 10;
        return stepsOut >= 4
                ? polar(stepsOut * STEP_RAD, azimuthRad)
                : along(middle, polar(Math.PI / 2, azimuthRad), stepsOut / 4.0);
    }

    /** The place at an angle from Cz, in a direction clockwise from the nose. */
    public static Electrode polar(double fromTopRad, double azimuthRad) {
        return new Electrode(
                Math.sin(fromTopRad) * Math.sin(azimuthRad),
                Math.sin(fromTopRad) * Math.cos(azimuthRad),
                Math.cos(fromTopRad));
    }

    /** The cosine of the angle between the two. */
    public double cosine(Electrode other) {
        return right * other.right + front * other.front + up * other.up;
    }

    /** A row is the circle through its midline place and both its ends, divided evenly. */
    private static Electrode along(Electrode middle, Electrode end, double share) {
        double towardsFront = middle.front - end.front;
        double rise = Math.hypot(towardsFront, middle.up);
        double radius = (end.right * end.right + rise * rise) / (2 * rise);
        double angleRad = share * Math.acos(1 - rise / radius);
        double drop = radius * (1 - Math.cos(angleRad)) / rise;
        return new Electrode(
                Math.copySign(radius * Math.sin(angleRad), end.right),
                middle.front - drop * towardsFront,
                middle.up * (1 - drop));
    }
}
