/** A night's signals, a page at a time, for review and for blind scoring. */
@NullMarked
package org.upstate.server.viewer;

import org.jspecify.annotations.NullMarked;
