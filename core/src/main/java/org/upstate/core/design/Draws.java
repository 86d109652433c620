package org.upstate.core.design;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.ByteBuffer;
import java.security.GeneralSecurityException;
import javax.crypto.Mac;
import javax.crypto.spec.SecretKeySpec;

/**
 * Random numbers that anyone with the seed can repeat in any language, and nobody without it can predict. Draw k, from
 * 0, is the first 53 bits of HMAC-SHA-256(seed, "label/k"), as a share of 1.
 */
final class Draws {
    private final Mac mac;
    private final String label;
    private long drawn;

    Draws(String seed, String label) {
        this.label = label;
        try {
            mac = Mac.getInstance("HmacSHA256");
            mac.init(new SecretKeySpec(seed.getBytes(UTF_8), mac.getAlgorithm()));
        } catch (GeneralSecurityException impossible) {
            throw new IllegalStateException(impossible);
        }
    }

    double share() {
        byte[] hash = mac.doFinal((label + "/" + drawn++).getBytes(UTF_8));
        return (ByteBuffer.wrap(hash).getLong() >>> 11) * 0x1p-53;
    }

    int below(int limit) {
        return (int) (share() * limit);
    }
}
