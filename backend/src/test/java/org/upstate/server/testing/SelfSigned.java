package org.upstate.server.testing;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.net.http.HttpClient;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.security.KeyStore;
import java.util.ArrayList;
import java.util.Base64;
import java.util.List;
import javax.net.ssl.SSLContext;
import javax.net.ssl.TrustManagerFactory;
import org.springframework.util.FileSystemUtils;

/** One certificate for 127.0.0.1, made by the JDK's keytool when it is first wanted. */
public final class SelfSigned {
    private static final String PASSWORD = "for tests";
    private static final KeyStore STORE = make();

    static final HttpClient CLIENT = trusting();

    private SelfSigned() {}

    public static Path certificate(Path folder) throws IOException, GeneralSecurityException {
        return pem(
                folder.resolve("cert.pem"),
                "CERTIFICATE",
                STORE.getCertificate("lab").getEncoded());
    }

    public static Path key(Path folder) throws IOException, GeneralSecurityException {
        return pem(
                folder.resolve("key.pem"),
                "PRIVATE KEY",
                STORE.getKey("lab", PASSWORD.toCharArray()).getEncoded());
    }

    public static Path pem(Path file, String label, byte[] der) throws IOException {
        return Files.writeString(
                file,
                "-----BEGIN %1$s-----\n%2$s\n-----END %1$s-----\n"
                        .formatted(label, Base64.getMimeEncoder().encodeToString(der)));
    }

    private static KeyStore make() {
        try {
            Path file = Files.createTempDirectory("upstate-tls").resolve("lab.p12");
            List<String> command = new ArrayList<>(List.of(
                    Path.of(System.getProperty("java.home"), "bin", "keytool").toString(),
                    "-keystore",
                    file.toString(),
                    "-storepass",
                    PASSWORD));
            command.addAll(List.of("-genkeypair -alias lab -keyalg EC -dname CN=lab -ext san=ip:127.0.0.1".split(" ")));
            assertThat(new ProcessBuilder(command).start().onExit().join().exitValue())
                    .isZero();
            KeyStore store = KeyStore.getInstance(file.toFile(), PASSWORD.toCharArray());
            FileSystemUtils.deleteRecursively(file.getParent());
            return store;
        } catch (IOException | GeneralSecurityException e) {
            throw new IllegalStateException(e);
        }
    }

    private static HttpClient trusting() {
        try {
            TrustManagerFactory managers = TrustManagerFactory.getInstance("PKIX");
            managers.init(STORE);
            SSLContext context = SSLContext.getInstance("TLS");
            context.init(null, managers.getTrustManagers(), null);
            return HttpClient.newBuilder()
                    .version(HttpClient.Version.HTTP_1_1)
                    .sslContext(context)
                    .build();
        } catch (GeneralSecurityException e) {
            throw new IllegalStateException(e);
        }
    }
}
