package org.upstate.core.report;

/** The parts of a night's report, in their order. */
public enum Section {
    SLEEP("Sleep"),
    SIGNAL("Signal quality"),
    EVENTS("Spindles and slow waves"),
    LANDING("Did the stimulation land?"),
    EFFECTS("What did it do?");

    private final String title;

    Section(String title) {
        this.title = title;
    }

    public String title() {
        return title;
    }
}
