package org.upstate.server.viewer;

/** Some seconds of a night, counted from its first sample. */
record Stretch(double onsetS, double durationS) {}
