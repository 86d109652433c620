package org.upstate.core.link;

import java.util.Locale;

/** What a participant is asked to do before lights out, so that a scorer sees how each looks in this montage. */
public enum Biocalibration {
    EYES_OPEN("Eyes open, 30 s"),
    EYES_CLOSED("Eyes closed, 30 s"),
    LOOK_LEFT_RIGHT("Look left and right, 5 times"),
    LOOK_UP_DOWN("Look up and down, 5 times"),
    BLINK("Blink 5 times"),
    CLENCH_JAW("Clench the jaw, 5 s");

    private final String instruction;

    Biocalibration(String instruction) {
        this.instruction = instruction;
    }

    /** As files and the link spell it. */
    public String word() {
        return name().toLowerCase(Locale.ROOT);
    }

    public String instruction() {
        return instruction;
    }
}
