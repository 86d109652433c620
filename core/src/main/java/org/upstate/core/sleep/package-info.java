/** Offline analysis of a night, as pure functions of its recording and events. */
@NullMarked
package org.upstate.core.sleep;

import org.jspecify.annotations.NullMarked;
