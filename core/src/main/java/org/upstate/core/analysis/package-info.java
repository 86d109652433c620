/** The full offline analysis of a night, from its recording to its report. */
@NullMarked
package org.upstate.core.analysis;

import org.jspecify.annotations.NullMarked;
