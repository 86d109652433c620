package org.upstate.agent.amplifier;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.upstate.agent.device.Address;
import org.upstate.core.signal.StreamInfo.Channel;

/**
 * Subtracts the mean of some channels from all. A single reference channel would be left as zeros, and is dropped. A
 * clipped sample stays at its limit, where it can still be recognised.
 */
final class Reference {
    private final List<Channel> inputs;
    private final int[] indices;
    private final int dropped;

    Reference(Address address, List<Channel> inputs) {
        address.require("reference", "the channels to subtract, as in reference=M1,M2, or none");
        List<String> names = address.list("reference");
        this.inputs = inputs;
        indices = address.text("reference", "").equalsIgnoreCase("none")
                ? new int[0]
                : names.stream()
                        .mapToInt(name -> find(address, inputs, name))
                        .distinct()
                        .toArray();
        if (names.isEmpty() || (indices.length == 1 && inputs.size() == 1)) {
            throw address.cannotBe("reference", "channels other than the only one, or none");
        }
        dropped = indices.length == 1 ? indices[0] : -1;
    }

    List<Channel> channels() {
        List<Channel> left = new ArrayList<>(inputs);
        if (dropped >= 0) {
            left.remove(dropped);
        }
        return left;
    }

    /** Puts one frame, re-referenced, at this offset. False if the reference itself is clipped. */
    boolean apply(double[] uv, float[] into, int offset) {
        boolean sound = true;
        double referenceUv = 0;
        for (int index : indices) {
            referenceUv += uv[index] / indices.length;
            sound &= !clipped(uv, index);
        }
        int at = offset;
        for (int i = 0; i < uv.length; i++) {
            if (i != dropped) {
                into[at++] = (float) (clipped(uv, i) ? uv[i] : uv[i] - referenceUv);
            }
        }
        return sound;
    }

    private boolean clipped(double[] uv, int index) {
        Channel channel = inputs.get(index);
        return uv[index] <= channel.lowestUv() || uv[index] >= channel.highestUv();
    }

    private static int find(Address address, List<Channel> inputs, String name) {
        return IntStream.range(0, inputs.size())
                .filter(index -> inputs.get(index).label().equalsIgnoreCase(name))
                .findFirst()
                .orElseThrow(() -> address.bad("reference names " + name + ", but the channels are "
                        + String.join(", ", inputs.stream().map(Channel::label).toList())));
    }
}
