package org.upstate.core.link;

import com.fasterxml.jackson.annotation.JsonInclude;
import org.upstate.core.BadInputException;
import org.upstate.core.Limits;
import org.upstate.core.table.Nested;
import tools.jackson.databind.DeserializationFeature;
import tools.jackson.databind.cfg.EnumFeature;
import tools.jackson.databind.json.JsonMapper;

/**
 * The routes and the encoding of the link. Every route but {@link #PAIR} takes the bed's token as {@code
 * Authorization: Bearer}. Either side ignores fields that it does not know, so a release may add some.
 */
public final class Link {
    public static final int VERSION = 1;

    /** A server speaks every version from this one to its own, so that it can be updated before its beds. */
    private static final int OLDEST_VERSION = 1;

    /** POST a {@link Pairing.Request}; the answer is a {@link Pairing}, or 403 for a wrong, used or expired code. */
    public static final String PAIR = "/api/v1/agent/pair";
    /** GET the first {@link Assignment} that is due; 404 when the bed has none. */
    public static final String ASSIGNMENT = "/api/v1/agent/assignment";
    /** GET the bed's {@link Agenda}. */
    public static final String AGENDA = "/api/v1/agent/agenda";

    /** GET the bytes of a sound that the agenda names. */
    public static final String SOUND = "/api/v1/agent/sounds/{sha256}";

    /** POST the {@link BedCalibration}. */
    public static final String CALIBRATION = "/api/v1/agent/calibration";

    /** The WebSocket, with one {@link Message} to a text frame. */
    public static final String SOCKET = "/api/v1/agent/link";
    /** GET the {@link Upload} so far; PUT bytes at {@code ?offset=}; POST an {@link Upload} to verify and close it. */
    public static final String FILE = "/api/v1/agent/sessions/{session}/files/{name}";

    /** The largest text frame that either side must take. */
    public static final int MAX_FRAME_BYTES = Limits.LINK_BYTES;

    private static final JsonMapper JSON = JsonMapper.builder(Nested.json())
            .disable(DeserializationFeature.FAIL_ON_UNKNOWN_PROPERTIES)
            .enable(EnumFeature.READ_UNKNOWN_ENUM_VALUES_AS_NULL)
            .changeDefaultPropertyInclusion(inclusion -> inclusion.withValueInclusion(JsonInclude.Include.NON_NULL))
            .build();

    private Link() {}

    /** Refuses an agent's version that this server does not speak, and says which of the two to update. */
    public static void requireSpoken(int agentVersion) {
        if (agentVersion < OLDEST_VERSION || agentVersion > VERSION) {
            throw new BadInputException("this server speaks link version " + VERSION + ", not " + agentVersion
                    + "; update " + (agentVersion > VERSION ? "the server" : "the agent")
                    + ", and the night will be sent then");
        }
    }

    public static String encode(Object value) {
        return JSON.writeValueAsString(value);
    }

    public static <T> T decode(String json, Class<T> type) {
        return JSON.readValue(json, type);
    }
}
