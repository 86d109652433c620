package org.upstate.core.link;

/** What a bed gets for its one-time code. */
public record Pairing(String bed, String token) {
    /** The code, as the technician typed it. */
    public record Request(String code) {}
}
