/** The full analysis of each night, as a background job, and its pages. */
@NullMarked
package org.upstate.server.analysis;

import org.jspecify.annotations.NullMarked;
