/** The experimental predictor of reactivation, as both its training and the loop use it. */
@NullMarked
package org.upstate.core.predictor;

import org.jspecify.annotations.NullMarked;
