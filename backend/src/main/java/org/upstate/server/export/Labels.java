package org.upstate.server.export;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.text.Normalizer;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.HexFormat;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Collectors;
import org.upstate.core.Sha256;

/** Names made fit for BIDS and for file names: ASCII letters and digits, distinct in any letter case. */
final class Labels {
    private final Map<String, String> labels = new HashMap<>();

    /** A name that is legal keeps itself. One that would clash gets a hash of itself, whatever the names' order. */
    Labels(Collection<String> names) {
        Map<String, Long> users = names.stream()
                .distinct()
                .collect(Collectors.groupingBy(name -> lower(plain(name)), Collectors.counting()));
        Set<String> taken = new HashSet<>();
        List<String> clashing = new ArrayList<>();
        for (String name : new TreeSet<>(names)) {
            String plain = plain(name);
            if (!plain.isEmpty()
                    && (plain.equals(name) || users.getOrDefault(lower(plain), 0L) == 1)
                    && taken.add(lower(plain))) {
                labels.put(name, plain);
            } else {
                clashing.add(name);
            }
        }
        for (String name : clashing) {
            String label =
                    plain(name) + "x" + HexFormat.of().formatHex(Sha256.digest().digest(name.getBytes(UTF_8)), 0, 3);
            while (!taken.add(lower(label))) {
                label += "x";
            }
            labels.put(name, label);
        }
    }

    String of(String name) {
        return Objects.requireNonNull(labels.get(name), name);
    }

    private static String plain(String name) {
        String plain = Normalizer.normalize(name, Normalizer.Form.NFKD).replaceAll("[^A-Za-z0-9]", "");
        return plain.substring(0, Math.min(40, plain.length()));
    }

    private static String lower(String text) {
        return text.toLowerCase(Locale.ROOT);
    }
}
