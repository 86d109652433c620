/** The protocol language: its model, its validation and its presets. */
@NullMarked
package org.upstate.core.protocol;

import org.jspecify.annotations.NullMarked;
