/** Judges leads, timing and disk before a night, and leads during it. */
@NullMarked
package org.upstate.agent.preflight;

import org.jspecify.annotations.NullMarked;
