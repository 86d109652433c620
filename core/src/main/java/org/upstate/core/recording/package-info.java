/** Recordings, hypnograms and events, and the files that hold them. */
@NullMarked
package org.upstate.core.recording;

import org.jspecify.annotations.NullMarked;
