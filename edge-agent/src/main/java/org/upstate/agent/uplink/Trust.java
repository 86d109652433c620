package org.upstate.agent.uplink;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.security.KeyStore;
import java.security.cert.Certificate;
import java.security.cert.CertificateException;
import java.security.cert.CertificateFactory;
import java.util.ArrayList;
import java.util.Base64;
import java.util.List;
import java.util.Optional;
import javax.net.ssl.SSLContext;
import javax.net.ssl.TrustManagerFactory;
import org.upstate.core.BadInputException;

/** A laboratory's own certificates, which a pairing trusts in place of the public authorities. Each is DER in Base64. */
final class Trust {
    private Trust() {}

    static List<String> read(Path file) throws IOException {
        if (Files.isDirectory(file)) {
            throw new BadInputException(file + ": is a folder, not a certificate");
        }
        byte[] bytes = Files.readAllBytes(file);
        List<String> certificates = new ArrayList<>();
        try {
            for (Certificate each : parse(bytes)) {
                certificates.add(Base64.getEncoder().encodeToString(each.getEncoded()));
            }
        } catch (CertificateException error) {
            throw new BadInputException(file + ": holds no certificate in PEM or DER", error);
        }
        return certificates;
    }

    static SSLContext only(List<String> certificates) throws IOException {
        try {
            KeyStore store = KeyStore.getInstance(KeyStore.getDefaultType());
            store.load(null, null);
            for (String each : certificates) {
                store.setCertificateEntry(
                        "trusted-" + store.size(),
                        parse(Base64.getDecoder().decode(each)).get(0));
            }
            TrustManagerFactory managers = TrustManagerFactory.getInstance(TrustManagerFactory.getDefaultAlgorithm());
            managers.init(store);
            SSLContext context = SSLContext.getInstance("TLS");
            context.init(null, managers.getTrustManagers(), null);
            return context;
        } catch (GeneralSecurityException | IllegalArgumentException error) {
            throw new BadInputException("the pairing's certificate is damaged; pair the bed again", error);
        }
    }

    /** What to do, if the error comes of the server's certificate. */
    static Optional<String> explain(Throwable error) {
        for (Throwable cause = error; cause != null; cause = cause.getCause()) {
            if (cause instanceof CertificateException) {
                String why = String.valueOf(cause.getMessage());
                return Optional.of(
                        why.contains("path building failed")
                                        || why.contains("trust anchors")
                                        || why.contains("signature check")
                                ? "its certificate is not trusted; for your laboratory's own, pair with --trust FILE"
                                : "its certificate is out of date or for another address (" + why + ")");
            }
        }
        return Optional.empty();
    }

    private static List<Certificate> parse(byte[] bytes) throws CertificateException {
        List<Certificate> found = List.copyOf(
                CertificateFactory.getInstance("X.509").generateCertificates(new ByteArrayInputStream(bytes)));
        if (found.isEmpty()) {
            throw new CertificateException("none found");
        }
        return found;
    }
}
