/** Filters, spectra, resampling and circular statistics. */
@NullMarked
package org.upstate.core.signal;

import org.jspecify.annotations.NullMarked;
