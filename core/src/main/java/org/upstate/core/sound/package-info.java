/** The samples of a protocol's sounds, made in one place so that a task and a night play the same. */
@NullMarked
package org.upstate.core.sound;

import org.jspecify.annotations.NullMarked;
