/** A participant's thresholds, from a habituation night. */
@NullMarked
package org.upstate.agent.calibrate;

import org.jspecify.annotations.NullMarked;
