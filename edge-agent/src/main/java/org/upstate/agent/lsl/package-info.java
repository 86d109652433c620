/** Lab Streaming Layer's protocol 1.10 in plain Java: finding streams, reading one, and offering one. */
@NullMarked
package org.upstate.agent.lsl;

import org.jspecify.annotations.NullMarked;
