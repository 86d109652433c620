/** Each study's library of sound files. */
@NullMarked
package org.upstate.server.cue;

import org.jspecify.annotations.NullMarked;
