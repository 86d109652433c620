package org.upstate.server.session;

import org.jspecify.annotations.Nullable;
import org.upstate.core.link.Link;

/** An update on its way to browsers. However many there are, it is encoded once. */
final class Frame {
    final LiveSessions.Update update;
    private volatile @Nullable String text;

    Frame(LiveSessions.Update update) {
        this.update = update;
    }

    String text() {
        String known = text;
        if (known == null) {
            known = Link.encode(update);
            text = known;
        }
        return known;
    }
}
