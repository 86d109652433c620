package org.upstate.agent.stimulus;

import static org.upstate.core.protocol.Unit.DECIBELS;
import static org.upstate.core.protocol.Unit.MILLIAMPERES;

import org.upstate.core.BadInputException;
import org.upstate.core.protocol.Condition;
import org.upstate.core.protocol.Current;
import org.upstate.core.protocol.Protocol;
import org.upstate.core.protocol.Sound;

/**
 * A bed's limits. They come from the bed alone: no protocol and no message from the server holds any.
 *
 * @param levelDb A-weighted, at the ear
 * @param stepDb how much louder a cue may be than the one before
 * @param stimuli cues and bursts in one night
 * @param currentS time under current in one night
 * @param chargeMc charge moved in one night, in either direction
 */
public record Ceilings(double levelDb, double stepDb, double peakMa, int stimuli, double currentS, double chargeMc) {
    public static final Ceilings DEFAULT = new Ceilings(65, 6, Current.HIGHEST_MA, 10_000, 7200, 7200);

    public Ceilings {
        if (!(peakMa <= Current.HIGHEST_MA)) {
            throw new BadInputException("a bed's peak current cannot be " + peakMa + " mA; allowed: up to 2 mA");
        }
        if (!(levelDb >= 0 && stepDb >= 0 && peakMa >= 0 && stimuli >= 0 && currentS >= 0 && chargeMc >= 0)) {
            throw new BadInputException("a bed's ceilings cannot be negative");
        }
    }

    /** Refuses, before the night starts, a protocol that could only be withheld. */
    public void admit(Protocol protocol) {
        refuseAbove(protocol, "the background noise", protocol.volume().backgroundDb());
        for (Condition condition : protocol.conditions()) {
            for (Sound sound : condition.items()) {
                refuseAbove(protocol, sound.name(), protocol.volume().startDb(sound));
            }
        }
        Current current = protocol.current();
        if (current != null && current.peakMa() > peakMa) {
            throw new BadInputException(protocol.name() + ": asks for " + MILLIAMPERES.format(current.peakMa())
                    + ", above this bed's ceiling of " + MILLIAMPERES.format(peakMa));
        }
    }

    private void refuseAbove(Protocol protocol, String sound, double wantedDb) {
        if (wantedDb > levelDb) {
            throw new BadInputException(protocol.name() + ": plays " + sound + " at " + DECIBELS.format(wantedDb)
                    + ", above this bed's ceiling of " + DECIBELS.format(levelDb));
        }
    }
}
