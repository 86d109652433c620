package org.upstate.server.storage;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.UUID;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.upstate.core.BadInputException;
import org.upstate.core.Sha256;
import org.upstate.server.testing.S3Server;

class RecordingStoreTest {
    private final RecordingStore.Key file = new RecordingStore.Key(UUID.randomUUID(), "recording.eeg");
    private final byte[] bytes = new byte[17 << 20];

    @TempDir
    Path folder;

    RecordingStoreTest() {
        new Random(1).nextBytes(bytes);
    }

    private Map<String, String> shared(String kind) throws IOException {
        return kind.equals("s3")
                ? S3Server.environment()
                : Map.of(
                        "UPSTATE_RECORDINGS",
                        Files.createDirectory(folder.resolve("share")).toString());
    }

    private InputStream part(int from, int to) {
        return new ByteArrayInputStream(bytes, from, to - from);
    }

    @ParameterizedTest
    @ValueSource(strings = {"folder", "s3"})
    void aFileArrivesThroughTwoReplicasEvenWithAPieceTwice(String kind) throws IOException {
        Map<String, String> place = shared(kind);
        try (RecordingStore one = RecordingStore.open(place, folder.resolve("one"));
                RecordingStore other = RecordingStore.open(place, folder.resolve("other"))) {
            assertThat(one.identity()).isEqualTo(other.identity());
            assertThat(one.receivedBytes(file)).isZero();
            assertThat(one.write(file, 0, part(0, 1000))).isEqualTo(1000);
            assertThat(other.write(file, 1000, part(1000, 5000))).isEqualTo(5000);
            one.write(file, 1000, part(1000, 3000));
            assertThat(one.receivedBytes(file)).isEqualTo(5000);
            other.write(file, 3000, part(3000, bytes.length));

            assertThat(one.seal(file, bytes.length, Sha256.of(bytes))).isTrue();
            one.tidy(file);
            other.fetch(file, Sha256.of(bytes));
            assertThat(Sha256.of(other.folder(file.session()).resolve(file.name())))
                    .isEqualTo(Sha256.of(bytes));

            assertThat(other.has(file)).isTrue();
            assertThat(other.has(new RecordingStore.Key(file.session(), "recording")))
                    .isFalse();
            one.delete(file);
            assertThat(other.has(file)).isFalse();
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"folder", "s3"})
    void wrongBytesAreDroppedAndAnEmptyFileIsKept(String kind) throws IOException {
        try (RecordingStore store = RecordingStore.open(shared(kind), folder)) {
            store.write(file, 0, part(0, 10));
            assertThat(store.seal(file, 10, Sha256.of(bytes))).isFalse();
            assertThat(store.receivedBytes(file)).isZero();
            assertThatThrownBy(() -> store.read(file)).isInstanceOf(NoSuchFileException.class);

            assertThat(store.seal(file, 0, Sha256.of(new byte[0]))).isTrue();
            try (InputStream in = store.read(file)) {
                assertThat(in).isEmpty();
            }
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"folder", "s3"})
    void nightsFromBeforeTheMoveStillOpen(String kind) throws IOException {
        try (RecordingStore before = RecordingStore.open(Map.of(), folder)) {
            before.replace(file, 10, part(0, 10));
        }
        try (RecordingStore after = RecordingStore.open(shared(kind), folder)) {
            after.fetch(file, Sha256.of(Arrays.copyOf(bytes, 10)));
            assertThat(after.folder(file.session()).resolve(file.name())).hasBinaryContent(Arrays.copyOf(bytes, 10));
        }
    }

    @Test
    void wrongSettingsAreNamed() throws IOException {
        Map<String, List<String>> mistakes = Map.of(
                "refuses the keys", List.of("UPSTATE_S3_SECRET_KEY", "wrong-secret"),
                "no bucket named absent", List.of("UPSTATE_RECORDINGS", "s3://absent"),
                "need UPSTATE_S3_ENDPOINT", List.of("UPSTATE_S3_ENDPOINT", ""),
                "s3://BUCKET", List.of("UPSTATE_RECORDINGS", "ftp://nights"),
                "is not a folder",
                        List.of(
                                "UPSTATE_RECORDINGS",
                                folder.resolve("unmounted").toString()));
        for (Map.Entry<String, List<String>> mistake : mistakes.entrySet()) {
            Map<String, String> place = S3Server.environment();
            place.put(mistake.getValue().get(0), mistake.getValue().get(1));
            assertThatThrownBy(() -> RecordingStore.open(place, folder))
                    .isInstanceOf(BadInputException.class)
                    .hasMessageContaining(mistake.getKey())
                    .hasMessageNotContaining("secret");
        }
    }

    @Test
    void theCacheRefusesDamageAndDropsTheNightThatWasUsedLongestAgo() throws IOException {
        Cache cache = new Cache(folder, 25);
        String sha256 = Sha256.of(Arrays.copyOf(bytes, 10));
        assertThatThrownBy(() -> cache.fetch(file, sha256, () -> part(1, 11))).hasMessageContaining("damaged");
        assertThat(cache.folder(file.session())).isEmptyDirectory();

        List<RecordingStore.Key> nights = Stream.generate(() -> new RecordingStore.Key(UUID.randomUUID(), "a"))
                .limit(3)
                .toList();
        for (RecordingStore.Key night : nights) {
            cache.fetch(night, sha256, () -> part(0, 10));
            Files.setLastModifiedTime(
                    cache.folder(night.session()), FileTime.fromMillis(1000L * nights.indexOf(night)));
        }
        assertThat(nights).map(night -> Files.exists(night.in(folder))).containsExactly(false, true, true);
    }
}
