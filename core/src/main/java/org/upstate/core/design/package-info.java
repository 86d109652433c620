/** A study's design, and the counterbalancing that follows from it. */
@NullMarked
package org.upstate.core.design;

import org.jspecify.annotations.NullMarked;
