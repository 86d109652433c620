/** What people say of a night: its hypnograms, artefacts and bad channels. */
@NullMarked
package org.upstate.server.scoring;

import org.jspecify.annotations.NullMarked;
