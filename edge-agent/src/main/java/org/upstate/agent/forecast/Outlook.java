package org.upstate.agent.forecast;

/** What is expected one horizon after a sample. The one instance is overwritten. */
final class Outlook {
    long sample;
    double phaseRad;
    double speedRadPerS;
    /** With c this, the expected cosine of the error in phase is c / sqrt(1 + c²). */
    double concentration;
    /** The wave's envelope over the usual rectified size of the slow band. */
    double size;
}
