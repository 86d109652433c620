package org.upstate.agent.device;

/**
 * A kind of device that an address can name.
 *
 * @param scheme what its addresses start with, before the colon
 * @param example a whole address; that of a serial device holds {@link #EXAMPLE_PORT}
 */
public record Kind(String scheme, String example, String description) {
    public static final String EXAMPLE_PORT = "/dev/ttyUSB0";

    /** Whether its address names a serial port, as {@code scheme:PORT}. */
    public boolean isSerial() {
        return example.contains(EXAMPLE_PORT);
    }
}
