package org.upstate.server.web;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowable;

import io.netty.channel.embedded.EmbeddedChannel;
import io.netty.handler.codec.http.websocketx.CloseWebSocketFrame;
import io.netty.handler.codec.http.websocketx.PingWebSocketFrame;
import java.io.IOException;
import java.io.InputStreamReader;
import java.io.OutputStream;
import java.io.Reader;
import java.util.List;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.upstate.core.link.Link;
import org.upstate.server.testing.FakeAgent;
import org.upstate.server.testing.Http;
import org.upstate.server.testing.Lab;
import org.upstate.server.testing.Socket;
import org.upstate.server.testing.Visitor;

class LimitsTest {
    private static final int MB = 1 << 20;

    private final Lab lab = new Lab();

    /** Starts a request and never ends it, so that an answer cannot have waited for the rest. */
    private static String unfinished(String path, String type, String framing, int bytes) throws IOException {
        Http admin = Lab.admin();
        Visitor browser = new Visitor(Lab.anonymous());
        browser.open("/login");
        try (java.net.Socket socket =
                new java.net.Socket(admin.address().getHost(), admin.address().getPort())) {
            socket.setSoTimeout(60_000);
            OutputStream out = socket.getOutputStream();
            out.write("POST %s HTTP/1.1\r\nHost: 127.0.0.1\r\nAuthorization: %s\r\nCookie: %s\r\nContent-Type: %s\r\n%s"
                    .formatted(
                            path,
                            admin.headers().get("Authorization"),
                            browser.http().headers().get("Cookie"),
                            type,
                            framing)
                    .getBytes(UTF_8));
            out.write(" ".repeat(bytes).getBytes(UTF_8));
            Reader in = new InputStreamReader(socket.getInputStream(), UTF_8);
            StringBuilder answer = new StringBuilder();
            for (int next = in.read(); next >= 0 && next != '}'; next = in.read()) {
                answer.append((char) next);
            }
            return answer.toString();
        }
    }

    private static String stated(String path, String type, long bytes) throws IOException {
        return unfinished(path, type, "Content-Length: " + bytes + "\r\n\r\n", 0);
    }

    private static String chunked(String path, String type, int bytes) throws IOException {
        return unfinished(path, type, "Transfer-Encoding: chunked\r\n\r\n7000000\r\n", bytes);
    }

    @Test
    void tooMuchIsRefusedBeforeItHasAllArrived() throws IOException {
        String list = "/api/v1/studies/" + lab.study + "/participant-import";
        String form = "application/x-www-form-urlencoded";
        assertTooLarge(stated(list, "text/csv", 10 * MB + 1), "file is larger than 10 MB");
        assertTooLarge(chunked(list, "text/csv", 10 * MB + 1), "file is larger than 10 MB");
        assertTooLarge(stated("/api/v1/beds", "application/json", 1L << 40), "request is larger than 32 MB");
        assertTooLarge(chunked("/api/v1/beds", "application/json", 4 * MB + 1), "JSON is larger than 4 MB");
        assertTooLarge(chunked("/login", form, MB + 1), "request is larger than 1 MB");
    }

    private static void assertTooLarge(String answer, String why) {
        assertThat(answer).startsWith("HTTP/1.1 413").contains(why);
    }

    @Test
    void aFrameThatIsTooLargeOrAFloodClosesTheSocket() {
        FakeAgent agent = lab.newAgent();
        try (Socket link = agent.connect(0)) {
            // The server may close the link before all of it is sent.
            var unused = catchThrowable(
                    () -> link.send(Link.encode(FakeAgent.cues(1, 1)) + " ".repeat(Link.MAX_FRAME_BYTES)));
            Lab.eventually().until(() -> link.next().equals(Socket.CLOSED));
        }
        agent.connect(0).close();

        AtomicLong nanos = new AtomicLong();
        EmbeddedChannel channel = new EmbeddedChannel(new FrameRate(nanos::get));
        for (int period = 0; period < 2; period++) {
            nanos.addAndGet(FrameRate.PERIOD.toNanos() + 1);
            IntStream.range(0, FrameRate.MOST_FRAMES).forEach(i -> channel.writeInbound(new PingWebSocketFrame()));
        }
        assertThat(channel.isOpen()).isTrue();
        channel.writeInbound(new PingWebSocketFrame());
        assertThat(channel.<CloseWebSocketFrame>readOutbound().statusCode()).isEqualTo(1008);
        assertThat(channel.isOpen()).isFalse();
    }

    @Test
    void everyAnswerHasThePolicy() {
        Http browser = Lab.admin().with("Accept", "text/html");
        for (String path : List.of(
                "/login",
                "/beds",
                "/absent",
                "/beds/x",
                "/a;b//c",
                "/task",
                "/images/icon.svg",
                "/api/v1/absent",
                Link.AGENDA,
                "/api/v1/task-link")) {
            assertThat(browser.send("GET", path, null).headers().allValues("Content-Security-Policy"))
                    .as(path)
                    .singleElement()
                    .asString()
                    .startsWith("default-src 'none'")
                    .doesNotContain("unsafe");
        }
    }
}
