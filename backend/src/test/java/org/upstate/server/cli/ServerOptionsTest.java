package org.upstate.server.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.net.InetAddress;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.security.KeyPairGenerator;
import java.util.HashMap;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.upstate.server.testing.SelfSigned;

class ServerOptionsTest {
    private static Map<String, Object> tls(Path certificate, Object key) throws IOException {
        TlsOptions options = new TlsOptions();
        options.certificate = certificate.toString();
        options.key = key.toString();
        return options.properties();
    }

    @Test
    void aBadCertificateOrKeyIsNamed(@TempDir Path folder) throws IOException, GeneralSecurityException {
        Path certificate = SelfSigned.certificate(folder);
        Path key = SelfSigned.key(folder);
        Path another = SelfSigned.pem(
                folder.resolve("other.pem"),
                "PRIVATE KEY",
                KeyPairGenerator.getInstance("EC")
                        .generateKeyPair()
                        .getPrivate()
                        .getEncoded());
        Path both =
                Files.writeString(folder.resolve("both.pem"), Files.readString(key) + Files.readString(certificate));

        assertThat(tls(both, both)).hasSize(2);
        assertThatThrownBy(() -> tls(certificate, "")).hasMessageContaining("give both");
        assertThatThrownBy(() -> tls(key, key)).hasMessageContaining("key.pem: holds no PEM certificate");
        assertThatThrownBy(() -> tls(certificate, certificate))
                .hasMessageContaining("cert.pem: holds no PEM private key");
        assertThatThrownBy(() -> tls(certificate, another)).hasMessageContaining("other.pem: is not the key");
        assertThatThrownBy(() -> tls(folder, key)).hasMessageContaining("is a folder");
    }

    @Test
    void aProviderNeedsAllItsSettingsAndTls() {
        Map<String, String> environment =
                new HashMap<>(Map.of("UPSTATE_OIDC_ISSUER", "http://login.invalid", "UPSTATE_OIDC_CLIENT_ID", "a"));
        assertThatThrownBy(() -> new LoginOptions().properties(environment))
                .hasMessageContaining("needs UPSTATE_OIDC_CLIENT_SECRET");
        environment.put("UPSTATE_OIDC_CLIENT_SECRET", "b");
        assertThatThrownBy(() -> new LoginOptions().properties(environment)).hasMessageContaining("https://");
    }

    @Test
    void plainHttpBeyondLoopbackIsWarnedOf() throws IOException {
        InetAddress every = InetAddress.getByAddress(new byte[4]);
        assertThat(ServerCommand.warning("http", every).orElseThrow()).contains("--tls-cert");
        assertThat(ServerCommand.warning("https", every)).isEmpty();
        assertThat(ServerCommand.warning("http", InetAddress.getLoopbackAddress()))
                .isEmpty();
    }
}
