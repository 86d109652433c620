/** Forecasts the phase of the slow oscillation, and learns from each sleeper. */
@NullMarked
package org.upstate.agent.forecast;

import org.jspecify.annotations.NullMarked;
