package org.upstate.core.signal;

import java.util.List;

/**
 * What a stream of samples carries.
 *
 * @param name the file or device, for messages
 */
public record StreamInfo(String name, double rateHz, List<Channel> channels) {
    /**
     * One input of the amplifier.
     *
     * @param lowestUv at or below this a sample is clipped; negative infinity when unknown
     * @param highestUv at or above this a sample is clipped; infinity when unknown
     */
    public record Channel(String label, double lowestUv, double highestUv) {
        /** A channel whose range is unknown. */
        public static Channel named(String label) {
            return new Channel(label, Double.NEGATIVE_INFINITY, Double.POSITIVE_INFINITY);
        }
    }

    public StreamInfo {
        channels = List.copyOf(channels);
    }

    public List<String> labels() {
        return channels.stream().map(Channel::label).toList();
    }
}
