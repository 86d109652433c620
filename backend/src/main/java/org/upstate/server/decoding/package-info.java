/** A study's search for reactivation, and the experimental predictor that it trains. */
@NullMarked
package org.upstate.server.decoding;

import org.jspecify.annotations.NullMarked;
