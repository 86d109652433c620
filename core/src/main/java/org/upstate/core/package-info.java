/** What every part of Upstate shares. */
@NullMarked
package org.upstate.core;

import org.jspecify.annotations.NullMarked;
