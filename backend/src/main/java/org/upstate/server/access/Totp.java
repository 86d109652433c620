package org.upstate.server.access;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.math.BigInteger;
import java.nio.ByteBuffer;
import java.security.GeneralSecurityException;
import java.security.MessageDigest;
import java.time.Instant;
import java.util.HexFormat;
import java.util.Locale;
import java.util.OptionalLong;
import java.util.stream.LongStream;
import javax.crypto.Mac;
import javax.crypto.spec.SecretKeySpec;
import org.springframework.web.util.UriUtils;

/** A key for the codes of RFC 6238, as every authenticator app makes them: HMAC-SHA-1, 30 s, six digits. */
record Totp(String hex) {
    private static final int KEY_BYTES = 20;
    private static final int STEP_S = 30;
    private static final String BASE32 = "ABCDEFGHIJKLMNOPQRSTUVWXYZ234567";

    static Totp random() {
        return new Totp(HexFormat.of().formatHex(Secrets.bytes(KEY_BYTES)));
    }

    static long step(Instant time) {
        return time.getEpochSecond() / STEP_S;
    }

    String code(long step) {
        try {
            Mac mac = Mac.getInstance("HmacSHA1");
            mac.init(new SecretKeySpec(HexFormat.of().parseHex(hex), "HmacSHA1"));
            byte[] hash =
                    mac.doFinal(ByteBuffer.allocate(Long.BYTES).putLong(step).array());
            int number = ByteBuffer.wrap(hash).getInt(hash[hash.length - 1] & 0xF) & Integer.MAX_VALUE;
            return String.format(Locale.ROOT, "%06d", number % 1_000_000);
        } catch (GeneralSecurityException e) {
            throw new IllegalStateException("Every JVM has HMAC-SHA-1", e);
        }
    }

    /** The step whose code this is, if it is the present one or its neighbour. */
    OptionalLong stepOf(String typed, Instant now) {
        byte[] digits = Secrets.plain(typed).getBytes(UTF_8);
        return LongStream.rangeClosed(step(now) - 1, step(now) + 1)
                .filter(step -> MessageDigest.isEqual(code(step).getBytes(UTF_8), digits))
                .max();
    }

    /** The key as a person types it into an app. */
    String base32() {
        BigInteger key = new BigInteger(hex, 16);
        StringBuilder text = new StringBuilder();
        for (int shift = KEY_BYTES * 8 - 5; shift >= 0; shift -= 5) {
            text.append(BASE32.charAt(key.shiftRight(shift).intValue() & 31));
        }
        return text.toString();
    }

    /** What the QR code says. */
    String uri(String username) {
        return "otpauth://totp/Upstate:" + UriUtils.encode(username, UTF_8) + "?secret=" + base32() + "&issuer=Upstate";
    }

    @Override
    public String toString() {
        return "a key";
    }
}
