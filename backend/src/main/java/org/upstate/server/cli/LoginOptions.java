package org.upstate.server.cli;

import java.util.List;
import java.util.Map;
import org.upstate.core.BadInputException;
import picocli.CommandLine.Option;

/** How people may sign in. */
final class LoginOptions {
    private static final String ISSUER = "UPSTATE_OIDC_ISSUER";
    private static final List<String> PROVIDER =
            List.of(ISSUER, "UPSTATE_OIDC_CLIENT_ID", "UPSTATE_OIDC_CLIENT_SECRET");

    @Option(
            names = "--require-second-factor",
            defaultValue = "${env:UPSTATE_REQUIRE_SECOND_FACTOR:-false}",
            fallbackValue = "true",
            description =
                    "Everyone with a password needs an authenticator app too (or UPSTATE_REQUIRE_SECOND_FACTOR=true).")
    boolean requireSecondFactor;

    /** Spring's properties. It finds the provider's in the environment itself, so they are only checked here. */
    Map<String, Object> properties(Map<String, String> environment) {
        List<String> missing = PROVIDER.stream()
                .filter(name -> environment.getOrDefault(name, "").isBlank())
                .toList();
        if (!missing.isEmpty() && missing.size() < PROVIDER.size()) {
            throw new BadInputException("OpenID Connect also needs " + String.join(" and ", missing));
        }
        String issuer = environment.getOrDefault(ISSUER, "").strip();
        if (!issuer.isEmpty() && !issuer.matches("https://\\S+|http://(localhost|127\\.0\\.0\\.1)(:\\d+)?(/\\S*)?")) {
            throw new BadInputException(ISSUER + " cannot be " + issuer + "; it must begin with https://");
        }
        return Map.of("upstate.require-second-factor", requireSecondFactor);
    }
}
