package org.upstate.core.predictor;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.upstate.core.BadInputException;
import org.upstate.core.Sha256;
import tools.jackson.core.JacksonException;
import tools.jackson.databind.DeserializationFeature;
import tools.jackson.databind.json.JsonMapper;

/** A predictor as JSON, with a version and a checksum. It has no line end, which a copy between systems could change. */
public final class PredictorFile {
    public static final int MOST_MEGABYTES = 8;

    private static final int FORMAT = 1;
    private static final Pattern VERSION = Pattern.compile("\\W{1,40}upstate_predictor\"\\s*:\\s*(\\d{1,6})");
    private static final Pattern WHOLE =
            Pattern.compile("(?s)\\{\"upstate_predictor\":1,\"checksum\":\"(\\w{64})\",\"model\":(\\{.*)}\\s*");
    private static final JsonMapper JSON = JsonMapper.builder()
            .enable(DeserializationFeature.FAIL_ON_MISSING_CREATOR_PROPERTIES)
            .enable(DeserializationFeature.FAIL_ON_NULL_CREATOR_PROPERTIES)
            .enable(DeserializationFeature.FAIL_ON_UNKNOWN_PROPERTIES)
            .disable(DeserializationFeature.ACCEPT_FLOAT_AS_INT)
            .build();

    private PredictorFile() {}

    public static byte[] encode(Predictor predictor) {
        return sealed(JSON.writeValueAsString(predictor));
    }

    /** Reads the file only if it is the very one with this SHA-256. */
    public static Predictor read(Path file, String sha256) throws IOException {
        if (!Files.isRegularFile(file)) {
            throw new BadInputException(file + ": the protocol's predictor is missing");
        }
        requireSmall(file.toString(), Files.size(file));
        byte[] bytes = Files.readAllBytes(file);
        Predictor predictor = decode(file.toString(), bytes);
        String found = Sha256.of(bytes);
        if (!found.equals(sha256)) {
            throw new BadInputException(file + ": is not the predictor that the protocol names. Its SHA-256 is " + found
                    + ", and gate.predictor.sha256 is " + sha256);
        }
        return predictor;
    }

    /** Checks all of it. {@code name} stands for it in messages. */
    public static Predictor decode(String name, byte[] bytes) {
        requireSmall(name, bytes.length);
        String text = new String(bytes, UTF_8);
        Matcher version = VERSION.matcher(text);
        if (!version.lookingAt()) {
            throw new BadInputException(name + ": is no predictor; upstate decode --study writes one");
        }
        if (Integer.parseInt(version.group(1)) > FORMAT) {
            throw new BadInputException(name + ": is a predictor of format " + version.group(1)
                    + ", which needs a later Upstate; this one reads format " + FORMAT);
        }
        Matcher whole = WHOLE.matcher(text);
        if (!whole.matches() || !Sha256.of(whole.group(2).getBytes(UTF_8)).equals(whole.group(1))) {
            throw new BadInputException(name + ": is damaged or was edited, since its checksum fails; copy it again");
        }
        try {
            return JSON.readValue(whole.group(2), Predictor.class);
        } catch (JacksonException error) {
            String cause = error.getCause() instanceof BadInputException refusal
                    ? refusal.getMessage()
                    : "a part is missing or of the wrong kind";
            throw new BadInputException(name + ": cannot be used: " + cause, error);
        }
    }

    static byte[] sealed(String model) {
        return ("{\"upstate_predictor\":" + FORMAT + ",\"checksum\":\"" + Sha256.of(model.getBytes(UTF_8))
                        + "\",\"model\":" + model + "}")
                .getBytes(UTF_8);
    }

    private static void requireSmall(String name, long bytes) {
        if (bytes > (long) MOST_MEGABYTES << 20) {
            throw new BadInputException(
                    name + ": has " + bytes + " bytes, and a predictor has at most " + MOST_MEGABYTES + " MB");
        }
    }
}
