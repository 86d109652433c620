package org.upstate.server.replica;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.junit.jupiter.api.Test;
import org.upstate.core.link.Link;

class NotificationsTest {
    @Test
    void linesOfAnyLengthAndScriptComeThroughWhole() {
        List<String> texts = List.of("short", "睡眠 💤 é".repeat(4000), "same ".repeat(9000), "two\nlines");
        List<String> pieces = Notifications.pieces(
                1_800_000_000_000_000L, texts.stream().map(Link::encode).toList());
        assertThat(pieces).doesNotHaveDuplicates().allMatch(piece -> piece.getBytes(UTF_8).length < 8000);
        assertThat(pieces).map(Notifications::sender).containsOnly(1_800_000_000_000_000L);

        Notifications incoming = new Notifications();
        assertThat(pieces.stream().flatMap(piece -> incoming.take(piece).stream()))
                .map(line -> Link.decode(line, String.class))
                .isEqualTo(texts);
    }
}
