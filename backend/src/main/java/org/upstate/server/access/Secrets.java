package org.upstate.server.access;

import java.nio.charset.StandardCharsets;
import java.security.MessageDigest;
import java.security.SecureRandom;
import java.util.HexFormat;
import java.util.Locale;
import org.upstate.core.Sha256;

/** Random codes and tokens, and the hashes under which they are stored. */
public final class Secrets {
    /** Without I, L, O, U, 0 and 1, which are misread in the dark. */
    private static final String LETTERS = "ABCDEFGHJKMNPQRSTVWXYZ23456789";

    private static final SecureRandom RANDOM = new SecureRandom();

    private Secrets() {}

    /** 256 bits, for a program to keep. */
    public static String token() {
        return HexFormat.of().formatHex(bytes(32));
    }

    static byte[] bytes(int count) {
        byte[] bytes = new byte[count];
        RANDOM.nextBytes(bytes);
        return bytes;
    }

    /** Three groups of four characters (58 bits), for a person to type. */
    public static String code() {
        StringBuilder code = new StringBuilder();
        for (int i = 0; i < 12; i++) {
            code.append(i > 0 && i % 4 == 0 ? "-" : "").append(LETTERS.charAt(RANDOM.nextInt(LETTERS.length())));
        }
        return code.toString();
    }

    public static long seed() {
        return RANDOM.nextLong();
    }

    public static String hash(String secret) {
        return Sha256.of(secret.getBytes(StandardCharsets.UTF_8));
    }

    /** The hash of a {@link #code}, however it was typed. */
    public static String codeHash(String typed) {
        return hash(plain(typed));
    }

    static String plain(String typed) {
        return typed.toUpperCase(Locale.ROOT).replaceAll("[^A-Z0-9]", "");
    }

    public static MessageDigest sha256() {
        return Sha256.digest();
    }
}
