/** The coordinator's pages, which draw on several areas at once. */
@NullMarked
package org.upstate.server.desk;

import org.jspecify.annotations.NullMarked;
