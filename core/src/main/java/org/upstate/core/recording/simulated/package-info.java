/** A simulated sleeper, for demonstrations and tests; its figures are never evidence about real sleep. */
@NullMarked
package org.upstate.core.recording.simulated;

import org.jspecify.annotations.NullMarked;
