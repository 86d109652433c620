package org.upstate.agent.device;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.net.InetSocketAddress;
import java.net.URLDecoder;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.upstate.core.BadInputException;

/**
 * A device's address as typed: {@code scheme://target?key=value&key=value}. It notes which settings were asked for, so
 * that {@link #refuseOtherSettings} can name the allowed ones.
 */
public final class Address {
    private static final Pattern PARTS = Pattern.compile("([^:?]*):?(?://)?([^?]*)\\??(.*)", Pattern.DOTALL);
    private static final Pattern HOST_AND_PORT = Pattern.compile("(\\[[^]]+]|[^:/\\s]+)(?::(\\d{1,5}))?/?");
    private static final Pattern DURATION = Pattern.compile("(?i)(\\d+(?:\\.\\d+)?) ?(ms|s|min)");

    private final String name;
    private final String scheme;
    private final String target;
    private final Map<String, String> settings = new LinkedHashMap<>();
    private final Set<String> allowed = new LinkedHashSet<>();

    public Address(String text) {
        name = text.strip().replaceFirst("(?s)\\?.*", "");
        Matcher parts = PARTS.matcher(text.strip());
        if (!parts.matches()) {
            throw bad("is no address");
        }
        scheme = schemeOf(text);
        target = decoded(parts.group(2));
        for (String setting : parts.group(3).split("&", -1)) {
            String key = setting.replaceFirst("=.*", "").strip().toLowerCase(Locale.ROOT);
            if (!setting.isBlank() && settings.put(key, decoded(setting.replaceFirst("[^=]*=?", ""))) != null) {
                throw bad(key + " is given twice");
            }
        }
    }

    /** What stands before the first colon, in lower case. */
    public static String schemeOf(String text) {
        return text.strip().replaceFirst("(?s)[:?].*", "").toLowerCase(Locale.ROOT);
    }

    public String scheme() {
        return scheme;
    }

    /** The port or name after the scheme; {@code what} words the complaint if there is none. */
    public String target(String what) {
        if (target.isEmpty()) {
            throw bad("lacks " + what);
        }
        return target;
    }

    /** The host, not yet looked up, and its port. With a usual port of 0 the address must give one. */
    public InetSocketAddress endpoint(int usualPort) {
        Matcher parts = HOST_AND_PORT.matcher(target);
        int port = !parts.matches() ? 0 : parts.group(2) == null ? usualPort : Integer.parseInt(parts.group(2));
        if (port < 1 || port > 65_535) {
            throw bad("must be " + scheme + "://HOST:PORT, with a port from 1 to 65535");
        }
        return InetSocketAddress.createUnresolved(parts.group(1), port);
    }

    public boolean has(String key) {
        allowed.add(key);
        return settings.containsKey(key);
    }

    /** Refuses an address without this setting, saying what it is. */
    public void require(String key, String meaning) {
        if (!has(key)) {
            throw bad("needs the setting " + key + ": " + meaning);
        }
    }

    public String text(String key, String otherwise) {
        allowed.add(key);
        return settings.getOrDefault(key, otherwise);
    }

    /** The items between commas; none if the setting is absent. */
    public List<String> list(String key) {
        String items = text(key, "");
        return items.isEmpty()
                ? List.of()
                : Arrays.stream(items.split(",", -1)).map(String::strip).toList();
    }

    /** One of the choices, spelt as it is here. The first is the default. */
    public String choice(String key, String... choices) {
        String value = text(key, choices[0]);
        return Arrays.stream(choices)
                .filter(value::equalsIgnoreCase)
                .findFirst()
                .orElseThrow(() -> cannotBe(key, String.join(", ", choices)));
    }

    public boolean flag(String key, boolean otherwise) {
        return switch (text(key, otherwise ? "yes" : "no").toLowerCase(Locale.ROOT)) {
            case "yes", "true", "on", "1", "" -> true;
            case "no", "false", "off", "0" -> false;
            default -> throw cannotBe(key, "yes, no");
        };
    }

    /** Decimal, or hexadecimal after {@code 0x}. */
    public int whole(String key, int otherwise, int least, int most) {
        if (!has(key)) {
            return otherwise;
        }
        String value = text(key, "");
        long number = value.matches("\\d{1,10}")
                ? Long.parseLong(value)
                : value.matches("0[xX]\\p{XDigit}{1,8}") ? Long.decode(value) : Long.MIN_VALUE;
        if (number < least || number > most) {
            throw cannotBe(key, "a whole number from " + least + " to " + most);
        }
        return (int) number;
    }

    /** A number above 0, which this unit may follow. */
    public double positive(String key, double otherwise, String unit) {
        if (!has(key)) {
            return otherwise;
        }
        String value = text(key, "").replaceFirst("(?i) ?" + Pattern.quote(unit) + "$", "");
        double number = value.matches("\\d*\\.?\\d+([eE]-?\\d)?") ? Double.parseDouble(value) : 0;
        if (!(number > 0 && number <= 1e6)) {
            throw cannotBe(key, "a number of " + unit + " above 0, up to a million");
        }
        return number;
    }

    /** A time with its unit, such as {@code 10ms}. */
    public int millis(String key, int otherwise, int least, int most) {
        if (!has(key)) {
            return otherwise;
        }
        Matcher parts = DURATION.matcher(text(key, ""));
        double ms = -1;
        if (parts.matches()) {
            String unit = parts.group(2).toLowerCase(Locale.ROOT);
            ms = Double.parseDouble(parts.group(1)) * (unit.equals("ms") ? 1 : unit.equals("s") ? 1000 : 60_000);
        }
        if (ms < least || ms > most) {
            throw cannotBe(key, "a time with its unit, from " + least + "ms to " + most + "ms");
        }
        return (int) Math.round(ms);
    }

    /** Call it once every setting has been asked for. */
    public void refuseOtherSettings() {
        for (String key : settings.keySet()) {
            if (!allowed.contains(key)) {
                throw bad("unknown setting " + key + "; allowed: " + String.join(", ", allowed));
            }
        }
    }

    public BadInputException cannotBe(String key, String choices) {
        return bad(key + " cannot be \"" + text(key, "") + "\"; allowed: " + choices);
    }

    public BadInputException bad(String cause) {
        return new BadInputException(name + ": " + cause);
    }

    /** The address without its settings. */
    @Override
    public String toString() {
        return name;
    }

    /** A plus, and a percent sign that starts no escape, stand for themselves. */
    private static String decoded(String text) {
        return URLDecoder.decode(text.replaceAll("%(?!\\p{XDigit}{2})", "%25").replace("+", "%2B"), UTF_8)
                .strip();
    }
}
