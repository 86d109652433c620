package org.upstate.agent.device;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.function.BooleanSupplier;

/** Waits for what a device's thread does. It looks often, since a silent device is given up after two seconds. */
public final class Eventually {
    private Eventually() {}

    public static void holds(BooleanSupplier condition) {
        for (int looks = 0; !condition.getAsBoolean(); looks++) {
            assertThat(looks).as("looks in 40 s of waiting").isLessThan(8000);
            Pause.millis(5);
        }
    }
}
