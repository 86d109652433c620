package org.upstate.server.testing;

import java.io.IOException;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import org.awaitility.Awaitility;
import org.springframework.util.FileSystemUtils;
import org.upstate.core.testing.Needs;
import software.amazon.awssdk.auth.credentials.AwsBasicCredentials;
import software.amazon.awssdk.auth.credentials.StaticCredentialsProvider;
import software.amazon.awssdk.regions.Region;
import software.amazon.awssdk.services.s3.S3Client;

/** SeaweedFS on loopback, with one bucket and fixed keys. All tests share it, each under a prefix of its own. */
public final class S3Server {
    private static final String BUCKET = "nights";
    private static final String ACCESS_KEY = "upstate-test";
    private static final String SECRET_KEY = "a-secret-for-tests";
    private static String endpoint;

    private S3Server() {}

    /** The variables of a store that nobody else uses. */
    public static synchronized Map<String, String> environment() throws IOException {
        if (endpoint == null) {
            endpoint = start(Needs.program("weed"));
        }
        return new HashMap<>(Map.of(
                "UPSTATE_RECORDINGS", "s3://" + BUCKET + "/" + UUID.randomUUID(),
                "UPSTATE_S3_ENDPOINT", endpoint,
                "UPSTATE_S3_ACCESS_KEY", ACCESS_KEY,
                "UPSTATE_S3_SECRET_KEY", SECRET_KEY));
    }

    private static String start(Path weed) throws IOException {
        Path folder = Files.createTempDirectory("upstate-s3");
        Files.writeString(folder.resolve("s3.json"), """
                {"identities": [{"name": "test", "actions": ["Admin"], "credentials": [{"accessKey": "%s", "secretKey": "%s"}]}]}
                """.formatted(ACCESS_KEY, SECRET_KEY));
        List<String> command = new ArrayList<>(List.of(
                weed.toString(),
                "server",
                "-dir=.",
                "-ip=127.0.0.1",
                "-ip.bind=127.0.0.1",
                "-master.telemetry=false",
                "-master.volumeSizeLimitMB=1024",
                "-volume.max=40",
                "-volume.minFreeSpace=100MiB",
                "-s3",
                "-s3.config=s3.json",
                "-s3.port.iceberg=0",
                "-s3.localSocket=s3.sock",
                "-filer.localSocket=filer.sock"));
        Iterator<Integer> ports = Ports.free(8).iterator();
        int port = 0;
        for (String part : List.of("master", "volume", "filer", "s3")) {
            port = ports.next();
            command.addAll(List.of("-" + part + ".port=" + port, "-" + part + ".port.grpc=" + ports.next()));
        }
        Process process = new ProcessBuilder(command)
                .directory(folder.toFile())
                .redirectErrorStream(true)
                .redirectOutput(folder.resolve("log").toFile())
                .start();
        Runtime.getRuntime().addShutdownHook(new Thread(() -> {
            process.destroyForcibly().onExit().join();
            FileSystemUtils.deleteRecursively(folder.toFile());
        }));
        String address = "http://127.0.0.1:" + port;
        try (S3Client client = S3Client.builder()
                .endpointOverride(URI.create(address))
                .region(Region.US_EAST_1)
                .credentialsProvider(
                        StaticCredentialsProvider.create(AwsBasicCredentials.create(ACCESS_KEY, SECRET_KEY)))
                .forcePathStyle(true)
                .build()) {
            Awaitility.await()
                    .atMost(Duration.ofMinutes(2))
                    .ignoreExceptions()
                    .until(() -> client.listBuckets() != null);
            client.createBucket(request -> request.bucket(BUCKET));
        }
        return address;
    }
}
