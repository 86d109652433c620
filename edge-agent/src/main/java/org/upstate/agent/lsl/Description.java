package org.upstate.agent.lsl;

import java.util.List;

/**
 * What an LSL stream carries.
 *
 * @param rateHz 0 if irregular
 * @param sourceId the same after the sender has restarted; may be empty
 * @param channels empty in a reply to a search, and wherever the sender gives none
 */
public record Description(
        String name,
        String type,
        int channelCount,
        Format format,
        double rateHz,
        String sourceId,
        List<Channel> channels) {

    /** Any part may be empty. */
    public record Channel(String label, String type, String unit) {}

    public Description {
        channels = List.copyOf(channels);
    }
}
