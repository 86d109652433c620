package org.upstate.core.link;

import org.jspecify.annotations.Nullable;

/**
 * What was measured at a bed.
 *
 * @param fullScaleDb the level at the ear of a sine at full scale; null when nobody has measured it
 */
public record BedCalibration(@Nullable Double fullScaleDb, double hardwareDelayS) {}
