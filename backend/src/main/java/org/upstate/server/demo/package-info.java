/** A sample study, with real agents on simulated sleepers. */
@NullMarked
package org.upstate.server.demo;

import org.jspecify.annotations.NullMarked;
