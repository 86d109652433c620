package org.upstate.server.storage;

import java.io.IOException;
import java.io.InputStream;
import java.net.URI;
import java.nio.file.NoSuchFileException;
import java.util.ArrayList;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import java.util.function.BooleanSupplier;
import java.util.function.Supplier;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.springframework.util.DigestUtils;
import org.upstate.core.BadInputException;
import software.amazon.awssdk.auth.credentials.AwsBasicCredentials;
import software.amazon.awssdk.auth.credentials.StaticCredentialsProvider;
import software.amazon.awssdk.awscore.defaultsmode.DefaultsMode;
import software.amazon.awssdk.core.checksums.RequestChecksumCalculation;
import software.amazon.awssdk.core.checksums.ResponseChecksumValidation;
import software.amazon.awssdk.core.exception.SdkException;
import software.amazon.awssdk.core.sync.RequestBody;
import software.amazon.awssdk.http.urlconnection.UrlConnectionHttpClient;
import software.amazon.awssdk.regions.Region;
import software.amazon.awssdk.services.s3.S3Client;
import software.amazon.awssdk.services.s3.model.CompletedPart;
import software.amazon.awssdk.services.s3.model.NoSuchKeyException;
import software.amazon.awssdk.services.s3.model.S3Exception;
import software.amazon.awssdk.services.s3.model.S3Object;

/** A bucket of an S3-compatible server, below a prefix. Endpoint and keys are only those given: none is looked for. */
final class Bucket implements AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(Bucket.class);
    private static final Pattern PLACE = Pattern.compile("s3://([a-z0-9][a-z0-9.-]{2,62})(?:/+(.*?))?/*");

    private final S3Client client;
    private final String name;
    private final String prefix;

    private Bucket(S3Client client, String name, String prefix) {
        this.client = client;
        this.name = name;
        this.prefix = prefix;
    }

    static Bucket connect(String place, Map<String, String> environment) {
        Matcher parts = PLACE.matcher(place);
        if (!parts.matches()) {
            throw new BadInputException("UPSTATE_RECORDINGS must be a folder, s3://BUCKET or s3://BUCKET/PREFIX");
        }
        String endpoint = required(environment, "UPSTATE_S3_ENDPOINT");
        if (!endpoint.matches("https?://([A-Za-z0-9.-]+|\\[[0-9a-fA-F:]+])(:\\d{1,5})?/?")) {
            throw new BadInputException("UPSTATE_S3_ENDPOINT must look like https://HOST or https://HOST:PORT");
        }
        String region = environment.getOrDefault("UPSTATE_S3_REGION", "").strip();
        S3Client client = S3Client.builder()
                .endpointOverride(URI.create(endpoint))
                .region(region.isEmpty() ? Region.US_EAST_1 : Region.of(region))
                .credentialsProvider(StaticCredentialsProvider.create(AwsBasicCredentials.create(
                        required(environment, "UPSTATE_S3_ACCESS_KEY"),
                        required(environment, "UPSTATE_S3_SECRET_KEY"))))
                .defaultsMode(DefaultsMode.STANDARD)
                .forcePathStyle(true)
                // Many compatible servers lack the newer checksums.
                .requestChecksumCalculation(RequestChecksumCalculation.WHEN_REQUIRED)
                .responseChecksumValidation(ResponseChecksumValidation.WHEN_REQUIRED)
                .httpClientBuilder(UrlConnectionHttpClient.builder())
                .build();
        String path = parts.group(2);
        Bucket bucket = new Bucket(client, parts.group(1), path == null || path.isEmpty() ? "" : path + "/");
        bucket.check(endpoint);
        return bucket;
    }

    private static String required(Map<String, String> environment, String variable) {
        String value = environment.getOrDefault(variable, "").strip();
        if (value.isEmpty()) {
            throw new BadInputException("recordings in S3 need " + variable);
        }
        return value;
    }

    /** A refusal is a mistake in the settings. An outage must not keep the beds' events out. */
    private void check(String endpoint) {
        try {
            client.headBucket(request -> request.bucket(name));
        } catch (SdkException error) {
            if (error instanceof S3Exception refusal && refusal.statusCode() < 500) {
                client.close();
                throw new BadInputException(
                        refusal.statusCode() == 404
                                ? endpoint + ": has no bucket named " + name
                                : endpoint + ": refuses the keys or the region for the bucket " + name + " ("
                                        + refusal.statusCode() + ")",
                        error);
            }
            LOG.warn("{} does not answer, so recordings wait at their beds: {}", endpoint, error.getMessage());
        }
    }

    /** The first keys below a folder, in order and without the folder. */
    List<String> list(String folder, int most) throws IOException {
        return call(
                folder,
                () -> client
                        .listObjectsV2Paginator(request ->
                                request.bucket(name).prefix(prefix + folder).maxKeys(Math.min(most, 1000)))
                        .contents()
                        .stream()
                        .limit(most)
                        .map(S3Object::key)
                        .map(key -> key.substring(prefix.length() + folder.length()))
                        .toList());
    }

    InputStream get(String key) throws IOException {
        return call(key, () -> client.getObject(request -> request.bucket(name).key(prefix + key)));
    }

    void put(String key, byte[] bytes) throws IOException {
        call(
                key,
                () -> client.putObject(
                        request -> request.bucket(name).key(prefix + key).contentMD5(md5(bytes)),
                        RequestBody.fromBytes(bytes)));
    }

    void delete(String key) throws IOException {
        call(key, () -> client.deleteObject(request -> request.bucket(name).key(prefix + key)));
    }

    /** Stores the stream in parts. The object appears only if the verdict, asked at the stream's end, is true. */
    boolean putIf(String key, InputStream bytes, int partBytes, BooleanSupplier verdict) throws IOException {
        String upload = call(
                key,
                () -> client.createMultipartUpload(
                                request -> request.bucket(name).key(prefix + key))
                        .uploadId());
        boolean complete = false;
        try {
            List<CompletedPart> parts = new ArrayList<>();
            for (byte[] part = bytes.readNBytes(partBytes);
                    part.length > 0 || parts.isEmpty();
                    part = bytes.readNBytes(partBytes)) {
                parts.add(putPart(key, upload, parts.size() + 1, part));
            }
            if (verdict.getAsBoolean()) {
                call(
                        key,
                        () -> client.completeMultipartUpload(request -> request.bucket(name)
                                .key(prefix + key)
                                .uploadId(upload)
                                .multipartUpload(whole -> whole.parts(parts))));
                complete = true;
            }
            return complete;
        } finally {
            if (!complete) {
                abandon(key, upload);
            }
        }
    }

    private CompletedPart putPart(String key, String upload, int number, byte[] bytes) throws IOException {
        String tag = call(
                key,
                () -> client.uploadPart(
                                request -> request.bucket(name)
                                        .key(prefix + key)
                                        .uploadId(upload)
                                        .partNumber(number)
                                        .contentMD5(md5(bytes)),
                                RequestBody.fromBytes(bytes))
                        .eTag());
        return CompletedPart.builder().partNumber(number).eTag(tag).build();
    }

    private void abandon(String key, String upload) {
        try {
            client.abortMultipartUpload(
                    request -> request.bucket(name).key(prefix + key).uploadId(upload));
        } catch (SdkException error) {
            LOG.warn("An unfinished upload of {} stays in the bucket: {}", key, error.getMessage());
        }
    }

    /** The one check of a body that every compatible server makes. */
    private static String md5(byte[] bytes) {
        return Base64.getEncoder().encodeToString(DigestUtils.md5Digest(bytes));
    }

    private <T> T call(String key, Supplier<T> request) throws IOException {
        try {
            return request.get();
        } catch (NoSuchKeyException gone) {
            throw (IOException) new NoSuchFileException(this + key).initCause(gone);
        } catch (SdkException error) {
            throw new IOException(this + key + ": " + error.getMessage(), error);
        }
    }

    @Override
    public String toString() {
        return "s3://" + name + "/" + prefix;
    }

    @Override
    public void close() {
        client.close();
    }
}
