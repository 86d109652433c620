/** Results as plain data, and the one way of drawing them. */
@NullMarked
package org.upstate.core.report;

import org.jspecify.annotations.NullMarked;
