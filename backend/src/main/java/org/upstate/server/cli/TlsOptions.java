package org.upstate.server.cli;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.security.PrivateKey;
import java.security.Signature;
import java.security.cert.X509Certificate;
import java.time.Instant;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.springframework.boot.ssl.pem.PemContent;
import org.upstate.core.BadInputException;
import picocli.CommandLine.Option;

/** The server's certificate and key. They are read before anything starts, so that a bad file gets one clear line. */
final class TlsOptions {
    @Option(
            names = "--tls-cert",
            paramLabel = "PEM",
            defaultValue = "${env:UPSTATE_TLS_CERT}",
            description = "Serves HTTPS with this certificate, followed by its chain (or UPSTATE_TLS_CERT).")
    @Nullable
    String certificate;

    @Option(
            names = "--tls-key",
            paramLabel = "PEM",
            defaultValue = "${env:UPSTATE_TLS_KEY}",
            description = "The certificate's private key, not encrypted (or UPSTATE_TLS_KEY).")
    @Nullable
    String key;

    /** Spring's properties; none for plain HTTP. */
    Map<String, Object> properties() throws IOException {
        String certificateFile = Objects.requireNonNullElse(certificate, "");
        String keyFile = Objects.requireNonNullElse(key, "");
        if (certificateFile.isEmpty() && keyFile.isEmpty()) {
            return Map.of();
        }
        if (certificateFile.isEmpty() || keyFile.isEmpty()) {
            throw new BadInputException("--tls-cert and --tls-key go together; give both");
        }
        X509Certificate own = read(
                certificateFile, "PEM certificate", pem -> pem.getCertificates().get(0));
        if (!signsFor(read(keyFile, "PEM private key that is not encrypted", PemContent::getPrivateKey), own)) {
            throw new BadInputException(keyFile + ": is not the key of the first certificate in " + certificateFile);
        }
        if (own.getNotAfter().toInstant().isBefore(Instant.now())) {
            Main.say(certificateFile + " expired at " + own.getNotAfter().toInstant()
                    + "; browsers and agents will refuse it");
        }
        return Map.of(
                "server.ssl.certificate",
                        Path.of(certificateFile).toAbsolutePath().toString(),
                "server.ssl.certificate-private-key",
                        Path.of(keyFile).toAbsolutePath().toString());
    }

    private static <T> T read(String file, String what, Function<PemContent, @Nullable T> part) throws IOException {
        if (Files.isDirectory(Path.of(file))) {
            throw new BadInputException(file + ": is a folder, not a " + what);
        }
        String text = Files.readString(Path.of(file), StandardCharsets.ISO_8859_1);
        try {
            return Objects.requireNonNull(part.apply(Objects.requireNonNull(PemContent.of(text))));
        } catch (RuntimeException unreadable) {
            throw new BadInputException(file + ": holds no " + what, unreadable);
        }
    }

    private static boolean signsFor(PrivateKey key, X509Certificate certificate) {
        try {
            Signature signature = Signature.getInstance(
                    switch (key.getAlgorithm()) {
                        case "RSA" -> "SHA256withRSA";
                        case "EC" -> "SHA256withECDSA";
                        default -> key.getAlgorithm();
                    });
            signature.initSign(key);
            byte[] signed = signature.sign();
            signature.initVerify(certificate.getPublicKey());
            return signature.verify(signed);
        } catch (GeneralSecurityException ofAnotherKind) {
            return false;
        }
    }
}
