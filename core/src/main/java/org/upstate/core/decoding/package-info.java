/** Classifiers of EEG over time, and of memory reactivation in sleep. */
@NullMarked
package org.upstate.core.decoding;

import org.jspecify.annotations.NullMarked;
