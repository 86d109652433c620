package org.upstate.server.session;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.upstate.server.testing.FakeAgent.whole;

import java.io.IOException;
import java.net.URI;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.upstate.core.link.Message;
import org.upstate.core.link.Upload;
import org.upstate.server.storage.RecordingStore;
import org.upstate.server.testing.FakeAgent;
import org.upstate.server.testing.Http;
import org.upstate.server.testing.Lab;
import org.upstate.server.testing.Socket;

class UploadTest {
    private static final String TEXT = "0123456789".repeat(300_000);
    private static final byte[] BYTES = TEXT.getBytes(UTF_8);

    private final Lab lab = new Lab();
    private final FakeAgent agent = lab.newAgent();
    private final Http bed = agent.http;
    private final String file = agent.fileRoute("night.bin");

    @BeforeEach
    void endTheNight() {
        try (Socket link = agent.connect(0)) {
            Message end = new Message.End(0, 60, List.of("night.bin", "empty.txt"));
            assertThat(link.ask(end)).isEqualTo(new Message.Ended());
            assertThat(link.ask(end)).isEqualTo(new Message.Ended());
        }
    }

    @Test
    void goesOnFromWhereABrokenRequestStopped() throws IOException {
        URI server = bed.address();
        try (java.net.Socket broken = new java.net.Socket(server.getHost(), server.getPort())) {
            String head = "PUT %s?offset=0 HTTP/1.1\r\nHost: %s\r\nAuthorization: %s\r\nContent-Length: %d\r\n\r\n"
                    .formatted(file, server.getAuthority(), bed.headers().get("Authorization"), BYTES.length);
            broken.getOutputStream().write((head + TEXT.substring(0, 100_001)).getBytes(UTF_8));
            Lab.eventually().until(() -> bed.get(file, Upload.class).bytes() > 0);
        }

        assertThat(bed.status("PUT", file + "?offset=0", BYTES)).isEqualTo(409);
        Lab.eventually().until(() -> {
            int stored = (int) bed.get(file, Upload.class).bytes();
            return bed.status("PUT", file + "?offset=" + stored, Arrays.copyOfRange(BYTES, stored, BYTES.length))
                    == 200;
        });
        assertThat(bed.call("POST", file, whole(BYTES), Upload.class)).isEqualTo(whole(BYTES));

        assertThat(Lab.admin().get(agent.route).get("state").asString()).isEqualTo("UPLOADING");
        bed.call("POST", agent.fileRoute("empty.txt"), whole(new byte[0]), Upload.class);
        assertThat(Lab.admin().get(agent.route).get("state").asString()).isEqualTo("COMPLETE");
        assertThat(Lab.admin().get(agent.route + "/files/night.bin", String.class))
                .isEqualTo(TEXT);
    }

    @Test
    void startsAgainAfterAWrongChecksum() {
        byte[] spoilt = BYTES.clone();
        spoilt[5] = 0;
        bed.call("PUT", file + "?offset=0", spoilt, Upload.class);

        assertThat(bed.status("POST", file, whole(BYTES))).isEqualTo(422);

        assertThat(bed.get(file, Upload.class)).isEqualTo(new Upload(0, null));
        assertThat(Lab.admin().status(agent.route + "/files/night.bin")).isEqualTo(404);
    }

    @Test
    void aVerifiedFileNeverChanges() {
        agent.upload("night.bin", BYTES);

        assertThat(bed.status("PUT", file + "?offset=" + BYTES.length, new byte[1]))
                .isEqualTo(409);
        assertThat(bed.status("POST", file, whole(new byte[1]))).isEqualTo(422);
        assertThat(bed.status("POST", file, whole(BYTES))).isEqualTo(200);
        assertThat(bed.get(file, Upload.class)).isEqualTo(whole(BYTES));
    }

    @Test
    void aFileThatTheStoreHasLostIsTakenAgainOnlyAsItWas() throws IOException {
        agent.upload("night.bin", BYTES);
        RecordingStore store = Lab.bean(RecordingStore.class);
        store.delete(new RecordingStore.Key(agent.session.id(), "night.bin"));
        String download = agent.route + "/files/night.bin";
        assertThat(bed.get(file, Upload.class)).isEqualTo(new Upload(0, null));

        bed.call("PUT", file + "?offset=0", new byte[9], Upload.class);
        assertThat(Lab.admin().status(download)).isEqualTo(404);
        assertThat(bed.status("POST", file, whole(new byte[9]))).isEqualTo(422);
        agent.upload("night.bin", BYTES);

        assertThat(bed.get(file, Upload.class)).isEqualTo(whole(BYTES));
        assertThat(Lab.admin().get(download, String.class)).isEqualTo(TEXT);
        assertThat(store.folder(agent.session.id()).toFile().list()).containsExactly("night.bin");
    }

    @Test
    void takesOnlyAnnouncedFilesFromTheirOwnBed() {
        assertThat(bed.status("PUT", agent.fileRoute("other.bin") + "?offset=0", BYTES))
                .isEqualTo(404);
        assertThat(lab.newAgent().http.status("PUT", file + "?offset=0", BYTES)).isEqualTo(404);
    }
}
