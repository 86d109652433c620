package org.upstate.server.access;

import jakarta.persistence.CollectionTable;
import jakarta.persistence.Column;
import jakarta.persistence.ElementCollection;
import jakarta.persistence.Entity;
import jakarta.persistence.FetchType;
import jakarta.persistence.JoinColumn;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.upstate.server.database.Row;

@Entity
class Account extends Row {
    private String username = "";
    private String passwordHash = "";
    private boolean disabled;
    private int loginEpoch;

    @Column(insertable = false, updatable = false)
    private @Nullable String totpSecret;

    @Column(insertable = false, updatable = false)
    private @Nullable String oidcIssuer;

    @Column(insertable = false, updatable = false)
    private @Nullable String oidcSubject;

    @ElementCollection(fetch = FetchType.EAGER)
    @CollectionTable(name = "role_grant", joinColumns = @JoinColumn(name = "account_id"))
    private List<Grant> grants = new ArrayList<>();

    Account() {}

    Account(String username, String passwordHash, Grant grant) {
        this.username = username;
        this.passwordHash = passwordHash;
        grants.add(grant);
    }

    String username() {
        return username;
    }

    String passwordHash() {
        return passwordHash;
    }

    void changePassword(String hash) {
        passwordHash = hash;
        loginEpoch++;
    }

    boolean hasPassword() {
        return !passwordHash.isEmpty();
    }

    boolean maySignIn() {
        return !disabled && (hasPassword() || (oidcIssuer != null && oidcSubject != null));
    }

    boolean hasSecondFactor() {
        return totpSecret != null;
    }

    Login login(Login.Proof proof) {
        return new Login(username, loginEpoch, proof, Instant.now());
    }

    int loginEpoch() {
        return loginEpoch;
    }

    Viewer viewer() {
        return new Viewer(username, grants);
    }
}
