/** Causal detectors of slow waves, spindles and band power. None allocates once built. */
@NullMarked
package org.upstate.agent.detect;

import org.jspecify.annotations.NullMarked;
