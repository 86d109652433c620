/** What a technician does by question and answer: a bed's set-up, its calibrations, and a sleeper's hearing. */
@NullMarked
package org.upstate.agent.setup;

import org.jspecify.annotations.NullMarked;
