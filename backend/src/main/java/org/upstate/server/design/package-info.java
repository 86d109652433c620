/** Starting a study from a template, and editing its design. */
@NullMarked
package org.upstate.server.design;

import org.jspecify.annotations.NullMarked;
