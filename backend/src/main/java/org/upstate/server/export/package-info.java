/** A study's data in the field's formats: BIDS, tidy tables, and block timing for SPM. */
@NullMarked
package org.upstate.server.export;

import org.jspecify.annotations.NullMarked;
