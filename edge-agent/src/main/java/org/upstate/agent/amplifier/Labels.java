package org.upstate.agent.amplifier;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.stream.IntStream;
import org.upstate.agent.device.Address;
import org.upstate.core.Limits;
import org.upstate.core.signal.StreamInfo.Channel;

/** The setting {@code labels}: names in the channels' order, such as {@code Fz,Cz}, or by number, as {@code 33:M1}. */
final class Labels {
    static final int MOST_CHANNELS = Limits.AMPLIFIER_CHANNELS;

    private Labels() {}

    /** For a driver that learns its channels only after the address's other settings have been refused. */
    static void allow(Address address) {
        address.has("labels");
    }

    /** Channels called Ch1, Ch2 and so on, which clip at these values. */
    static List<Channel> numbered(int count, double lowestUv, double highestUv) {
        return IntStream.rangeClosed(1, count)
                .mapToObj(number -> new Channel("Ch" + number, lowestUv, highestUv))
                .toList();
    }

    /** The channels under the address's names. None is left blank, and none shares its name. */
    static List<Channel> apply(Address address, List<Channel> channels) {
        List<String> names =
                new ArrayList<>(channels.stream().map(Channel::label).toList());
        Set<String> given = new HashSet<>();
        int index = 0;
        for (String item : address.list("labels")) {
            String name = item.replaceFirst("^\\d{1,4} ?:", "").strip();
            if (!name.equals(item)) {
                index = Integer.parseInt(item.replaceFirst("\\D.*", "")) - 1;
            }
            if (!name.isEmpty()) {
                if (index < 0 || index >= names.size()) {
                    throw address.bad("labels gives " + name + " to channel " + (index + 1) + ", but the stream has "
                            + names.size() + " channels");
                }
                if (!given.add(name.toLowerCase(Locale.ROOT))) {
                    throw address.bad("labels gives " + name + " to two channels");
                }
                names.set(index, name);
            }
            index++;
        }
        Set<String> taken = new HashSet<>();
        List<Channel> named = new ArrayList<>();
        for (int i = 0; i < names.size(); i++) {
            String name = names.get(i).isBlank() ? "Ch" + (i + 1) : names.get(i).strip();
            Channel channel = channels.get(i);
            named.add(new Channel(
                    taken.add(name) ? name : name + "#" + (i + 1), channel.lowestUv(), channel.highestUv()));
        }
        return named;
    }
}
