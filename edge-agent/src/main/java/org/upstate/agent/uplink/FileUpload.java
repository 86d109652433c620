package org.upstate.agent.uplink;

import java.io.IOException;
import java.io.InputStream;
import java.net.http.HttpRequest.BodyPublishers;
import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.UUID;
import java.util.function.LongConsumer;
import org.upstate.core.Sha256;
import org.upstate.core.link.Link;
import org.upstate.core.link.Upload;

/** Sends one file, on from wherever the server has got to. */
final class FileUpload {
    private static final int PIECE_BYTES = 1 << 20;
    private static final int MOST_TRIES = 3;

    private FileUpload() {}

    /** @param progress told how many bytes the server holds */
    static void send(Server server, UUID session, Path file, LongConsumer progress) throws IOException {
        String route = Link.FILE
                .replace("{session}", session.toString())
                .replace("{name}", String.valueOf(file.getFileName()));
        Upload whole = new Upload(Files.size(file), Sha256.of(file));
        for (int tries = 0; tries < MOST_TRIES; tries++) {
            Upload stored = server.body(server.send(server.request(route)), Upload.class);
            if (stored.sha256() != null) {
                if (!stored.equals(whole)) {
                    throw new RefusedException(file + ": has changed since the server stored it");
                }
                return;
            }
            sendFrom(server, route, file, Math.min(stored.bytes(), whole.bytes()), progress);
            HttpResponse<String> verdict = server.post(route, whole);
            if (verdict.statusCode() != 422) {
                server.requireSuccess(verdict);
                return;
            }
        }
        throw new RefusedException(file + ": arrived with a wrong checksum " + MOST_TRIES + " times");
    }

    private static void sendFrom(Server server, String route, Path file, long offset, LongConsumer progress)
            throws IOException {
        try (InputStream in = Files.newInputStream(file)) {
            in.skipNBytes(offset);
            long sent = offset;
            for (byte[] piece = in.readNBytes(PIECE_BYTES); piece.length > 0; piece = in.readNBytes(PIECE_BYTES)) {
                server.requireSuccess(server.send(server.request(route + "?offset=" + sent)
                        .header("Content-Type", "application/octet-stream")
                        .PUT(BodyPublishers.ofByteArray(piece))));
                sent += piece.length;
                progress.accept(sent);
            }
        }
    }
}
