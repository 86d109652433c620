/** The tables and the summary of a night. */
@NullMarked
package org.upstate.agent.report;

import org.jspecify.annotations.NullMarked;
