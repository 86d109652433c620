/** Sites: their settings, amplifiers, technicians and the calibration of their beds. */
@NullMarked
package org.upstate.server.site;

import org.jspecify.annotations.NullMarked;
