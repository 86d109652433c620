package org.upstate.core.recording;

import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.upstate.core.signal.Electrode;

/** Finds an electrode among channel labels, however a lab or a maker writes it. */
public final class ChannelNames {
    private static final Pattern SCALP = Pattern.compile("(FP|AF|FC|FT|CP|TP|PO|[FCTPOI])(Z|\\d+)");
    /** The older 10-20 names, and the ear lobes, for which the mastoids stand in. */
    private static final Map<String, String> NEWER =
            Map.of("T3", "T7", "T4", "T8", "T5", "P7", "T6", "P8", "A1", "M1", "A2", "M2");

    private ChannelNames() {}

    /** The label as written; else in any case; else the first on that electrode, by either name. T7 finds "EEG T3-A2". */
    public static Optional<String> find(String name, List<String> labels) {
        String wanted = name.strip().toUpperCase(Locale.ROOT);
        // BioSemi numbers its inputs A1 to A32, and the first two are no ears.
        boolean numbered = labels.stream().anyMatch("A3"::equalsIgnoreCase);
        return Stream.of(
                        labels.stream().filter(name::equals),
                        labels.stream().filter(wanted::equalsIgnoreCase),
                        labels.stream().filter(label -> Electrode.nameIn(label).equals(wanted)),
                        labels.stream()
                                .filter(label -> !(numbered
                                                && Electrode.nameIn(label).startsWith("A"))
                                        && newer(Electrode.nameIn(label)).equals(newer(wanted))))
                .flatMap(matches -> matches)
                .findFirst();
    }

    public static boolean isOnScalp(String label) {
        return SCALP.matcher(Electrode.nameIn(label)).matches();
    }

    private static String newer(String electrode) {
        return NEWER.getOrDefault(electrode, electrode);
    }
}
