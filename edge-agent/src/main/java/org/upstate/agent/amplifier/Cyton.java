package org.upstate.agent.amplifier;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.IOException;
import java.io.InterruptedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.upstate.agent.device.Address;
import org.upstate.agent.device.Incoming;
import org.upstate.agent.device.Line;
import org.upstate.agent.device.Pause;

/** Sets up an OpenBCI Cyton, with or without a Daisy, through its dongle. {@link CytonPackets} then reads it. */
final class Cyton implements Driver {
    private static final int BAUD = 115_200;
    private static final List<String> GAINS = List.of("1", "2", "4", "6", "8", "12", "24");
    private static final String CHANNEL_KEYS = "12345678QWERTYUI";
    private static final int FULL_SCALE = (1 << 23) - 1;
    private static final int BANNER_MS = 3000;
    private static final int QUIET_MS = 100;
    /** Firmware before version 2 needs over 10 ms between characters. */
    private static final int CHARACTER_MS = 12;

    private static final Pattern CHIP_ID = Pattern.compile("ADS1299[^\\n]*0x(\\p{XDigit}+)");

    private final Address address;
    private final String port;
    private final String daisy;
    private final String gain;

    Cyton(Address address) {
        this.address = address;
        port = address.target("a serial port, as in cyton:/dev/ttyUSB0 or cyton:COM3");
        daisy = address.choice("daisy", "auto", "yes", "no");
        gain = address.choice("gain", "24", "12", "8", "6", "4", "2", "1");
        Labels.allow(address);
    }

    @Override
    public String advice() {
        return "is the board switched to PC, and near its dongle?";
    }

    @Override
    public void stream(Feed feed) throws IOException {
        Line line = feed.own(Line.serial(port, BAUD));
        feed.own(() -> line.write(new byte[] {'s'}));
        checkLatencyTimer(feed);
        send(line, "s");
        drain(line);
        boolean hasDaisy = reset(line, feed).contains("Daisy");
        if (daisy.equals("yes") && !hasDaisy) {
            throw address.bad("the board reports no Daisy");
        }
        boolean sixteen = hasDaisy && !daisy.equals("no");
        int channels = sixteen ? 16 : 8;
        if (hasDaisy && !sixteen) {
            send(line, "c");
            drain(line);
        }
        if (!gain.equals("24")) {
            for (int i = 0; i < channels; i++) {
                send(line, "x" + CHANNEL_KEYS.charAt(i) + "0" + GAINS.indexOf(gain) + "0110X");
            }
        }
        drain(line);

        double stepUv = 4_500_000.0 / Integer.parseInt(gain) / FULL_SCALE;
        feed.describe(
                sixteen ? 125 : 250,
                Labels.apply(address, Labels.numbered(channels, -FULL_SCALE * stepUv, FULL_SCALE * stepUv)),
                sixteen ? 128 : 256);
        line.write(new byte[] {'b'});
        new CytonPackets(new Incoming(line, feed.timeoutMs()), sixteen, stepUv, feed).read();
    }

    private String reset(Line line, Feed feed) throws IOException {
        send(line, "v");
        Incoming in = new Incoming(line, BANNER_MS);
        StringBuilder banner = new StringBuilder();
        try {
            while (banner.indexOf("$$$") < 0 && banner.length() < 4096) {
                banner.append(ISO_8859_1.decode(in.take(1)));
            }
        } catch (InterruptedIOException silence) {
            throw new IOException("no Cyton answers; " + advice(), silence);
        }
        if (banner.indexOf("Failure") >= 0) {
            throw new IOException("the dongle cannot reach the board; " + advice());
        }
        if (banner.indexOf("$$$") < 0) {
            throw new IOException("what answers is no Cyton");
        }
        for (Matcher id = CHIP_ID.matcher(banner); id.find(); ) {
            if (!id.group(1).equalsIgnoreCase("3E")) {
                feed.notice("an ADS1299 reports the id 0x" + id.group(1) + ", not 0x3E; check the battery");
            }
        }
        return banner.toString();
    }

    /** Linux shows the FTDI chip's timer. Elsewhere only the pre-flight can see the bursts that it causes. */
    private void checkLatencyTimer(Feed feed) throws IOException {
        if (!port.startsWith("/")) {
            return;
        }
        Path timer = Path.of("/sys/bus/usb-serial/devices")
                .resolve(String.valueOf(Path.of(port).toRealPath().getFileName()))
                .resolve("latency_timer");
        if (Files.isReadable(timer) && !Files.readString(timer).strip().equals("1")) {
            feed.notice("the dongle sends in bursts, which spoils phase targeting; write 1 to " + timer);
        }
    }

    private static void send(Line line, String commands) throws IOException {
        for (byte character : commands.getBytes(ISO_8859_1)) {
            line.write(new byte[] {character});
            Pause.millis(CHARACTER_MS);
        }
    }

    private static void drain(Line line) throws IOException {
        byte[] unwanted = new byte[4096];
        long untilNanos = System.nanoTime() + BANNER_MS * 1_000_000L;
        while (line.read(unwanted, 0, unwanted.length, QUIET_MS) > 0) {
            if (System.nanoTime() - untilNanos > 0) {
                throw new IOException("the device does not stop sending when told to");
            }
        }
    }
}
