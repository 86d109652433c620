/** The analysis of a finished night, as a background job, and its page. */
@NullMarked
package org.upstate.server.outcome;

import org.jspecify.annotations.NullMarked;
