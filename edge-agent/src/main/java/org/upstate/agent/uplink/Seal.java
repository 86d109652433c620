package org.upstate.agent.uplink;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.ByteBuffer;
import java.security.GeneralSecurityException;
import java.security.SecureRandom;
import java.util.Arrays;
import java.util.Base64;
import java.util.Optional;
import javax.crypto.Cipher;
import javax.crypto.spec.GCMParameterSpec;
import javax.crypto.spec.SecretKeySpec;
import org.upstate.core.Sha256;

/** Encrypts text under a secret of the bed's, so that nobody learns an arm by opening a file or from its size. */
final class Seal {
    private static final int NONCE_BYTES = 12;
    private static final int TAG_BITS = 128;
    private static final int PADDED_TO = 1 << 16;
    private static final SecureRandom RANDOM = new SecureRandom();

    private final String secret;

    Seal(String secret) {
        this.secret = secret;
    }

    String close(String text) {
        byte[] nonce = new byte[NONCE_BYTES];
        RANDOM.nextBytes(nonce);
        byte[] plain = text.getBytes(UTF_8);
        try {
            byte[] hidden = cipher(Cipher.ENCRYPT_MODE, nonce)
                    .doFinal(Arrays.copyOf(plain, (plain.length / PADDED_TO + 1) * PADDED_TO));
            return Base64.getEncoder()
                    .encodeToString(ByteBuffer.allocate(NONCE_BYTES + hidden.length)
                            .put(nonce)
                            .put(hidden)
                            .array());
        } catch (GeneralSecurityException impossible) {
            throw new IllegalStateException(impossible);
        }
    }

    /** Empty when it is damaged, or was sealed under another secret. */
    Optional<String> open(String sealed) {
        try {
            byte[] bytes = Base64.getDecoder().decode(sealed);
            byte[] plain = cipher(Cipher.DECRYPT_MODE, Arrays.copyOf(bytes, NONCE_BYTES))
                    .doFinal(bytes, NONCE_BYTES, bytes.length - NONCE_BYTES);
            return Optional.of(new String(plain, UTF_8).replace("\0", ""));
        } catch (GeneralSecurityException | RuntimeException damaged) {
            return Optional.empty();
        }
    }

    private Cipher cipher(int mode, byte[] nonce) throws GeneralSecurityException {
        // The prefix sets the key apart from the token's hash, which the server stores.
        byte[] key = Sha256.digest().digest(("agenda " + secret).getBytes(UTF_8));
        Cipher cipher = Cipher.getInstance("AES/GCM/NoPadding");
        cipher.init(mode, new SecretKeySpec(key, "AES"), new GCMParameterSpec(TAG_BITS, nonce));
        return cipher;
    }
}
