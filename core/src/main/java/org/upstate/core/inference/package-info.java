/** A study's analysis plan, and the answers that it gives on the study's data. */
@NullMarked
package org.upstate.core.inference;

import org.jspecify.annotations.NullMarked;
