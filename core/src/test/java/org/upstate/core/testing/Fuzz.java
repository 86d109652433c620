package org.upstate.core.testing;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.function.Predicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.zip.CRC32;
import org.upstate.core.BadInputException;

/**
 * Feeds a parser seeded mutations of sound inputs: 200, or as many as {@code -Dupstate.fuzz} says. It may accept each or
 * refuse it clearly. Any other exception, an error or a hang fails the test, and the input is kept.
 */
public final class Fuzz {
    private static final int CASES = Integer.getInteger("upstate.fuzz", 200);
    private static final long SEED = Long.getLong("upstate.seed", 1);
    private static final int LONGEST_BYTES = 1 << 18;
    private static final long HANG_S = 60;
    private static final Pattern TOKEN = Pattern.compile("[-+]?\\d[\\d.]{0,20}|\\w{1,30}|\"[^\"\n]{0,40}\"");
    private static final long[] INTEGERS = {
        0, 1, -1, 2, 127, 128, 255, 0x7FFF, 0xFFFF, 1 << 24, Integer.MAX_VALUE, Integer.MIN_VALUE
    };
    private static final List<String> WORDS = List.of(
            "",
            "0",
            "-1",
            "-0",
            "0.0000001",
            "99999999",
            "2147483648",
            "9223372036854775808",
            "1e-99",
            "1e99",
            "1e308",
            "1e999999999",
            "NaN",
            "Infinity",
            "null",
            "n/a",
            "true",
            "[]",
            "{}",
            "[null]",
            "\"\"",
            "\"",
            "'",
            "\\",
            "\n",
            "\r",
            "\t",
            " ",
            ",",
            ";",
            "|",
            ":",
            "=",
            "%",
            "&",
            "?",
            ".",
            "[",
            "{",
            "<a>",
            "&a ",
            "*a",
            "!!set ",
            "\"\\UFFFFFFFF\"",
            "&#0;",
            "23:59:59",
            "31.02.2020 ",
            "\0",
            "\u0014",
            "é",
            "\uFEFF",
            "\u2028",
            "\u0663",
            "\uD83D\uDE34");

    /** Throws what it likes. */
    public interface Parser {
        void parse(byte[] input) throws Exception;
    }

    private final Random random = new Random(SEED);
    private final List<byte[]> samples;

    private Fuzz(List<byte[]> samples) {
        this.samples = samples;
    }

    public static List<byte[]> texts(String... samples) {
        return Arrays.stream(samples).map(text -> text.getBytes(UTF_8)).toList();
    }

    /** Each line behind its CRC-32, so that a mutation gets past that to the parser. */
    public static byte[] checksummed(byte[] lines) {
        StringBuilder text = new StringBuilder();
        for (String line : new String(lines, ISO_8859_1).split("\n", 0)) {
            CRC32 crc = new CRC32();
            crc.update(line.getBytes(ISO_8859_1));
            text.append("%08x\t%s\n".formatted(crc.getValue(), line));
        }
        return text.toString().getBytes(ISO_8859_1);
    }

    /** For a parser whose one refusal is {@link BadInputException}. */
    public static void run(String name, List<byte[]> samples, Parser parser) throws Exception {
        run(name, samples, BadInputException.class::isInstance, parser);
    }

    public static void run(String name, List<byte[]> samples, Predicate<Throwable> clear, Parser parser)
            throws Exception {
        for (byte[] sample : samples) {
            parser.parse(sample);
        }
        Fuzz fuzz = new Fuzz(samples);
        Map<String, String> faults = new TreeMap<>();
        int refused = 0;
        long slowestMs = 0;
        byte[] slowest = {};
        ExecutorService thread = Executors.newSingleThreadExecutor();
        for (int number = 0; number < CASES; number++) {
            byte[] input = fuzz.next();
            long fromNanos = System.nanoTime();
            try {
                thread.submit(() -> {
                            parser.parse(input);
                            return input;
                        })
                        .get(HANG_S, TimeUnit.SECONDS);
            } catch (TimeoutException hang) {
                faults.put("hangs", keep(name, input));
                break;
            } catch (ExecutionException failed) {
                Throwable cause = failed.getCause();
                refused++;
                if (!clear.test(cause) && !faults.containsKey(place(cause))) {
                    faults.put(place(cause), cause.getMessage() + ", with " + keep(name, input));
                }
            }
            long tookMs = (System.nanoTime() - fromNanos) / 1_000_000;
            slowest = tookMs > slowestMs ? input : slowest;
            slowestMs = Math.max(slowestMs, tookMs);
        }
        thread.shutdownNow();
        System.out.println("Fuzzed " + name + ": " + CASES + " cases, " + refused + " refused, the slowest " + slowestMs
                + " ms" + (slowestMs > 500 ? ", with " + keep(name, slowest) : ""));
        assertThat(faults).as("%s with seed %d", name, SEED).isEmpty();
        assertThat(refused).as("refusals by %s", name).isLessThan(CASES);
    }

    private static String place(Throwable error) {
        return error.getClass().getSimpleName() + " at "
                + Arrays.stream(error.getStackTrace())
                        .filter(frame -> frame.getClassName().startsWith("org.upstate"))
                        .findFirst()
                        .orElse(null);
    }

    private static String keep(String name, byte[] input) throws IOException {
        Path folder = Files.createDirectories(Needs.root().resolve("target/fuzz"));
        return Files.write(
                        folder.resolve(name.replace(' ', '-') + "-" + Integer.toHexString(Arrays.hashCode(input))),
                        input)
                .toString();
    }

    private byte[] next() {
        // A character for each byte, so that text and binary are changed alike.
        String input = new String(pick(samples), ISO_8859_1);
        do {
            input = input.isEmpty() ? input : mutate(input);
        } while (random.nextBoolean() && input.length() < LONGEST_BYTES);
        return input.getBytes(ISO_8859_1);
    }

    private String mutate(String input) {
        int from = random.nextInt(input.length());
        int to = Math.min(input.length(), from + 1 + random.nextInt(random.nextBoolean() ? 4 : 80));
        Matcher token = TOKEN.matcher(input);
        boolean found = token.find(from);
        int start = found ? token.start() : from;
        int end = found ? token.end() : to;
        return switch (random.nextInt(12)) {
            case 0 -> overwrite(input, from, String.valueOf((char) (input.charAt(from) ^ 1 << random.nextInt(8))));
            case 1 -> overwrite(input, from & ~1, integer());
            case 2 -> overwrite(input, start, (word() + "        ").substring(0, 8));
            case 3, 4, 5 -> splice(input, start, end, word());
            case 6 -> splice(input, from, from, word());
            case 7 -> splice(input, from, random.nextInt(4) == 0 ? input.length() : to, "");
            case 8 ->
                splice(input, input.lastIndexOf('\n', from) + 1, Math.max(from, input.indexOf('\n', from)) + 1, "");
            case 9 -> splice(input, from, from, repeated(random.nextBoolean() ? word() : input.substring(from, to)));
            case 10 -> splice(input, from, to, borrowed(to - from));
            default -> {
                Matcher other = TOKEN.matcher(borrowed(60));
                yield splice(input, start, end, other.find() ? other.group() : "");
            }
        };
    }

    private String borrowed(int length) {
        byte[] other = pick(samples);
        int from = random.nextInt(other.length);
        return new String(other, from, Math.min(length, other.length - from), ISO_8859_1);
    }

    private String repeated(String piece) {
        return piece.repeat(1 + (1 << random.nextInt(18)) / (piece.length() + 1));
    }

    private String word() {
        return new String(pick(WORDS).getBytes(UTF_8), ISO_8859_1);
    }

    private String integer() {
        ByteBuffer bytes = ByteBuffer.allocate(Long.BYTES)
                .order(ByteOrder.LITTLE_ENDIAN)
                .putLong(INTEGERS[random.nextInt(INTEGERS.length)]);
        return new String(bytes.array(), 0, 2 << random.nextInt(3), ISO_8859_1);
    }

    private <T> T pick(List<T> list) {
        return list.get(random.nextInt(list.size()));
    }

    private static String overwrite(String input, int at, String with) {
        return splice(input, at, Math.min(input.length(), at + with.length()), with);
    }

    private static String splice(String input, int from, int to, String with) {
        return input.substring(0, from) + with + input.substring(to);
    }
}
