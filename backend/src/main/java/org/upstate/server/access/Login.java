package org.upstate.server.access;

import java.time.Duration;
import java.time.Instant;
import java.util.Optional;
import org.springframework.web.server.WebSession;
import org.upstate.core.link.Link;

/**
 * Who proved to be an account's owner, how and when.
 *
 * @param epoch the account's at that time; a reset, a new password or a disabling moves it on
 */
record Login(String username, int epoch, Proof proof, Instant at) {
    enum Proof {
        PASSWORD,
        PASSWORD_AND_CODE,
        INSTITUTION
    }

    Login withCode(int epochNow) {
        return new Login(username, epochNow, Proof.PASSWORD_AND_CODE, at);
    }

    boolean isYoungerThan(Duration age) {
        return at.plus(age).isAfter(Instant.now());
    }

    static Optional<Login> in(WebSession browser, String attribute) {
        return Optional.ofNullable(browser.<String>getAttribute(attribute)).map(json -> Link.decode(json, Login.class));
    }

    void keepIn(WebSession browser, String attribute) {
        browser.getAttributes().put(attribute, Link.encode(this));
    }
}
