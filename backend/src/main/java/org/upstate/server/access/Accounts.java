package org.upstate.server.access;

import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.factory.annotation.Value;
import org.springframework.security.crypto.factory.PasswordEncoderFactories;
import org.springframework.security.crypto.password.PasswordEncoder;
import org.springframework.stereotype.Service;
import org.springframework.transaction.annotation.Propagation;
import org.springframework.transaction.annotation.Transactional;
import org.upstate.core.BadInputException;
import org.upstate.server.web.Administrators;
import org.upstate.server.web.Refusals;

/** People's accounts. User names ignore letter case. */
@Service
@Transactional
public class Accounts implements Administrators {
    private static final int MIN_PASSWORD_LENGTH = 12;
    private static final int MAX_BCRYPT_BYTES = 72;
    private static final int WRONG_CONFIRMATIONS = 10;
    private static final Duration JUST_NOW = Duration.ofMinutes(5);

    private final AccountRows rows;
    private final PasswordEncoder encoder = PasswordEncoderFactories.createDelegatingPasswordEncoder();
    private final String nobodysHash = hash(Secrets.token());
    private final Throttle throttle;
    private final boolean requireSecondFactor;

    Accounts(
            AccountRows rows,
            Throttle throttle,
            @Value("${upstate.require-second-factor:false}") boolean requireSecondFactor) {
        this.requireSecondFactor = requireSecondFactor;
        this.throttle = throttle;
        this.rows = rows;
    }

    public boolean isEmpty() {
        return rows.count() == 0;
    }

    /** Makes the account that can make all others. */
    public Viewer addFirstAdministrator(@Nullable String username, @Nullable String password) {
        if (!isEmpty()) {
            throw Refusals.conflict("This server already has an administrator.");
        }
        return save(username, password, Grant.ADMINISTRATOR);
    }

    public Viewer add(Viewer by, String username, String password, Grant grant) {
        by.requireAdministrator();
        return save(username, password, grant);
    }

    public void resetPassword(Viewer by, String username, String password) {
        by.requireAdministrator();
        find(username).orElseThrow(() -> Refusals.notFound("account")).changePassword(hash(password));
    }

    /**
     * Refuses unless this is the viewer's own password, for an act that a forgotten open browser must not allow. Someone
     * who signs in at their institution has none, and must have signed in just now.
     */
    public void confirm(Viewer viewer, @Nullable String password) {
        Login login = viewer.pass().login();
        if (login == null || login.proof() != Login.Proof.INSTITUTION) {
            confirmPassword(viewer, password);
        } else if (!login.isYoungerThan(JUST_NOW)) {
            throw new BadInputException(
                    "Sign out and in again, and then do this within " + JUST_NOW.toMinutes() + " minutes.");
        }
    }

    Login confirmPassword(Viewer viewer, @Nullable String password) {
        String typed = Refusals.required(password, "password");
        return throttle.guess(
                        List.of(new Throttle.Limit("own password of " + viewer.username(), WRONG_CONFIRMATIONS)),
                        () -> signIn(viewer.username(), typed))
                .orElseThrow(() -> new BadInputException("That is not your password."));
    }

    @Override
    public boolean isAdministrator(String username) {
        return viewer(username).filter(Viewer::isAdministrator).isPresent();
    }

    public Optional<Viewer> viewer(String username) {
        return find(username).map(Account::viewer);
    }

    /** Whether the login or token still holds, with the same grants, for a connection that outlasts its request. */
    public boolean isUnchanged(Viewer viewer) {
        return find(viewer.username())
                .filter(Account::maySignIn)
                .map(Account::viewer)
                .filter(now ->
                        viewer.holdsTheSameAs(now) && viewer.pass().holds().getAsBoolean())
                .isPresent();
    }

    /** Takes as long for an account that does not exist. It holds no connection while it hashes. */
    @Transactional(propagation = Propagation.NOT_SUPPORTED)
    Optional<Login> signIn(String username, String password) {
        Optional<Account> account = find(username).filter(Account::hasPassword);
        boolean right = matches(password, account.map(Account::passwordHash).orElse(nobodysHash));
        return account.filter(found -> right && found.maySignIn()).map(found -> found.login(Login.Proof.PASSWORD));
    }

    /** Changes the viewer's own password, which signs out all of their browsers. */
    public void changePassword(
            Viewer viewer, @Nullable String current, @Nullable String password, @Nullable String repeated) {
        confirmPassword(viewer, current);
        choosePassword(viewer, password, repeated);
    }

    void choosePassword(Viewer viewer, @Nullable String password, @Nullable String repeated) {
        String chosen = Refusals.required(password, "new password");
        if (!chosen.equals(repeated)) {
            throw new BadInputException("The two passwords differ.");
        }
        find(viewer.username()).orElseThrow().changePassword(hash(chosen));
        rows.flush();
    }

    Optional<Login> signIn(Institution.Identity identity) {
        return rows.findByOidcIssuerAndOidcSubject(identity.issuer(), identity.subject())
                .filter(Account::maySignIn)
                .map(account -> account.login(Login.Proof.INSTITUTION));
    }

    /** Whether the login is of the account as it is now, and is all the proof that it needs. */
    boolean stillHolds(Login login) {
        return find(login.username())
                .filter(account -> account.loginEpoch() == login.epoch())
                .filter(account ->
                        login.proof() != Login.Proof.PASSWORD || !(requireSecondFactor || account.hasSecondFactor()))
                .isPresent();
    }

    static String normal(String username) {
        return username.strip().toLowerCase(Locale.ROOT);
    }

    String freeName(@Nullable String typed) {
        String username = Refusals.name(typed, "user name").toLowerCase(Locale.ROOT);
        if (username.contains(":")) {
            throw new BadInputException("A user name cannot hold a colon.");
        }
        if (find(username).isPresent()) {
            throw new BadInputException("The user name " + username + " is taken.");
        }
        return username;
    }

    private Viewer save(@Nullable String typed, @Nullable String password, Grant grant) {
        return rows.saveAndFlush(new Account(freeName(typed), hash(Refusals.required(password, "password")), grant))
                .viewer();
    }

    private Optional<Account> find(String username) {
        return username.contains("\0") ? Optional.empty() : rows.findByUsername(normal(username));
    }

    private boolean matches(String password, String hash) {
        return password.getBytes(StandardCharsets.UTF_8).length <= MAX_BCRYPT_BYTES && encoder.matches(password, hash);
    }

    private String hash(String password) {
        if (password.length() < MIN_PASSWORD_LENGTH
                || password.getBytes(StandardCharsets.UTF_8).length > MAX_BCRYPT_BYTES) {
            throw new BadInputException("A password needs at least " + MIN_PASSWORD_LENGTH + " characters, and at most "
                    + MAX_BCRYPT_BYTES + " bytes.");
        }
        return Refusals.required(encoder.encode(password), "password");
    }
}
