/** What every device needs: its address, a serial port or a socket, and whole frames of bytes. */
@NullMarked
package org.upstate.agent.device;

import org.jspecify.annotations.NullMarked;
