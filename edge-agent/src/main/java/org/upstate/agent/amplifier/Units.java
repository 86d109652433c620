package org.upstate.agent.amplifier;

import org.upstate.agent.device.Address;
import org.upstate.core.recording.Recording;

/** The setting {@code unit}, for streams that do not say what their numbers mean. */
final class Units {
    private Units() {}

    /** Microvolts in one of the address's unit. */
    static double microvolts(Address address, String otherwise) {
        String unit = address.text("unit", otherwise);
        double uv = Recording.microvoltsPer(unit);
        if (unit.isBlank() || Double.isNaN(uv)) {
            throw address.cannotBe("unit", "nV, uV, mV, V");
        }
        return uv;
    }
}
