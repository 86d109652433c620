/** Inference on a study's participants. Data that cannot answer a question get a sentence that says why, never a NaN. */
@NullMarked
package org.upstate.core.stats;

import org.jspecify.annotations.NullMarked;
