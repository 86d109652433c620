package org.upstate.agent.amplifier;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.upstate.agent.device.Peer.ascii;
import static org.upstate.agent.device.Peer.length;
import static org.upstate.agent.device.Peer.little;

import java.io.Closeable;
import java.io.IOException;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Proxy;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.nio.BufferUnderflowException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HexFormat;
import java.util.List;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.upstate.agent.device.Address;
import org.upstate.agent.device.Incoming;
import org.upstate.agent.device.Kind;
import org.upstate.agent.device.Playback;
import org.upstate.core.BadInputException;
import org.upstate.core.testing.Fuzz;

class WireFuzzTest {
    private static final String ONE = little(Double.doubleToLongBits(1), 8);

    private final List<Packet> packets = new ArrayList<>();

    /** A driver is made from the address, and never connected. */
    @Test
    void addresses() throws Exception {
        Stream<String> more = Stream.of(
                "rda://[::1]:5?codepage=UTF-8&timeout=2s&labels=2:F%20z",
                "nic://localhost?channels=0x8&rate=5e2Hz&marker&unit=uV");
        Fuzz.run(
                "address",
                Fuzz.texts(Stream.concat(more, Amplifiers.kinds().stream().map(Kind::example))
                        .toArray(String[]::new)),
                input -> {
                    Address address = new Address(new String(input, UTF_8));
                    receiver(address, Amplifiers.driver(address));
                    address.refuseOtherSettings();
                });
    }

    @Test
    void rda() throws Exception {
        String start = rda(1, ints(2) + little(Double.doubleToLongBits(2000), 8) + ONE + ONE + ascii("Fz\0Cz\0"));
        String marker = ints(29, 1, 1, -1) + ascii("Stimulus\0S 1\0");
        fuzz(
                "rda",
                "",
                start
                        + rda(4, ints(1, 2, 1, 0, 0, 0, 0) + marker)
                        + rda(2, ints(3, 2, 0, 7, 7))
                        + rda(10_000, "")
                        + rda(3, "")
                        + start);
    }

    @Test
    void fieldTrip() throws Exception {
        String header =
                ints(2, 0, 0, Float.floatToIntBits(500), 9, 38, 1, 6) + ascii("Fz\0Cz\0") + ints(3, 16) + ONE + ONE;
        String event = ints(0, 4, 7, 1, 1, 0, 0, 8) + ascii("stim") + ints(5);
        fuzz(
                "fieldtrip",
                "",
                reply(0x204, header)
                        + reply(0x404, ints(2, 1))
                        + reply(0x204, ints(2, 2, 9, 16, 0, 0, 0, 0))
                        + reply(0x204, event)
                        + reply(0x404, ints(4, 1))
                        + reply(0x205, ""));
    }

    @Test
    void bioSemiAndNic() throws Exception {
        fuzz("biosemi", "?rate=512&channels=2&reference=Ch2", "010000020000050010".repeat(50));
        fuzz(
                "nic",
                "?channels=2&marker&stamp=ms",
                IntStream.range(0, 60)
                        .mapToObj(i -> ints(i, -i, i % 9, 2 * i, 0))
                        .collect(Collectors.joining()));
    }

    @Test
    void cyton() throws Exception {
        String sample = IntStream.range(0, 12)
                .mapToObj(i -> "A0" + little(i, 1) + "000102".repeat(10) + "C0")
                .collect(Collectors.joining());
        run("cyton", sample, input -> {
            boolean daisy = input.length % 2 == 1;
            Receiver feed = receiver(new Address("cyton:none"), unused());
            feed.describe(250, Labels.numbered(daisy ? 16 : 8, -1, 1), 256);
            new CytonPackets(new Incoming(new Playback(input), 1000), daisy, 1, feed).read();
        });
    }

    /** The driver connects to a listener of this test's, and is then handed the input in place of that line. */
    private void fuzz(String scheme, String settings, String sample) throws Exception {
        try (ServerSocket listener = new ServerSocket(0, 50, InetAddress.getByAddress(new byte[] {127, 0, 0, 1}))) {
            Address address = new Address(scheme + "://127.0.0.1:" + listener.getLocalPort() + settings);
            run(scheme, sample, input -> {
                Driver driver = Amplifiers.driver(address);
                Receiver real = receiver(address, driver);
                driver.stream((Feed) Proxy.newProxyInstance(
                        Feed.class.getClassLoader(), new Class<?>[] {Feed.class}, (proxy, method, given) -> {
                            if (method.getName().equals("own")) {
                                try (Socket accepted = listener.accept()) {
                                    accepted.setSoLinger(true, 0);
                                }
                                ((Closeable) given[0]).close();
                                return new Playback(input);
                            }
                            try {
                                return method.invoke(real, given);
                            } catch (InvocationTargetException thrown) {
                                throw thrown.getCause();
                            }
                        }));
            });
        }
    }

    /** The receiver puts each of these into words, and connects again. */
    private void run(String name, String sample, Fuzz.Parser driver) throws Exception {
        byte[] sound = HexFormat.of().parseHex(sample);
        Predicate<Throwable> named = error -> error instanceof IOException
                || error instanceof BadInputException
                || error instanceof BufferUnderflowException
                || error instanceof IndexOutOfBoundsException;
        Fuzz.run(name, List.of(sound), named, input -> {
            packets.clear();
            try {
                driver.parse(input);
            } catch (Playback.Ended all) {
                assertThat(!packets.isEmpty() || !Arrays.equals(input, sound))
                        .as("the sample gives signal")
                        .isTrue();
            }
            assertThat(packets).isSortedAccordingTo(Comparator.comparingLong(packet -> packet.firstSample));
        });
    }

    private Receiver receiver(Address address, Driver driver) {
        return new Receiver(address, driver, packets::add, notice -> {});
    }

    private static Driver unused() {
        return Amplifiers.driver(new Address("cyton:none"));
    }

    private static String rda(int type, String body) {
        return "8E45584396C9864CAF4A98BBF6C91450" + ints(24 + length(body), type) + body;
    }

    private static String reply(int command, String body) {
        return little(1, 2) + little(command, 2) + ints(length(body)) + body;
    }

    private static String ints(int... values) {
        return Arrays.stream(values).mapToObj(value -> little(value, 4)).collect(Collectors.joining());
    }
}
