package org.upstate.server.access;

import java.time.Clock;
import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.jdbc.core.simple.JdbcClient;
import org.springframework.stereotype.Service;
import org.springframework.transaction.annotation.Transactional;
import org.upstate.core.BadInputException;
import org.upstate.server.web.Refusals;

/** Authenticator apps, and the recovery codes that stand in for a lost one. */
@Service
@Transactional
public class SecondFactors {
    private static final int RECOVERY_CODES = 10;

    private final JdbcClient sql;
    private final Accounts accounts;
    private final Clock clock;

    SecondFactors(JdbcClient sql, Accounts accounts, Clock clock) {
        this.sql = sql;
        this.accounts = accounts;
        this.clock = clock;
    }

    /** How many recovery codes are left; nothing when the account has no second factor. */
    public Optional<Integer> recoveryCodesLeft(Viewer viewer) {
        return sql.sql(
                        "select cardinality(recovery_hashes) from account where username = ? and totp_secret is not null")
                .param(viewer.username())
                .query(Integer.class)
                .optional();
    }

    void remove(Viewer viewer, @Nullable String password) {
        accounts.confirmPassword(viewer, password);
        sql.sql("update account set totp_secret = null, recovery_hashes = null where username = ?")
                .param(viewer.username())
                .update();
    }

    /** Takes the key once a code shows that the app has it, and ends every login. Gives the recovery codes. */
    List<String> enrol(Viewer viewer, Totp key, String code) {
        long step = key.stepOf(code, clock.instant())
                .orElseThrow(() -> new BadInputException(
                        "That is not the app's code. Check the phone's clock, and try the next."));
        List<String> recovery =
                Stream.generate(Secrets::code).limit(RECOVERY_CODES).toList();
        if (sql.sql("""
                update account set totp_secret = ?, recovery_hashes = ?, login_epoch = login_epoch + 1, version = version + 1
                where username = ? and totp_secret is null""")
                        .param(key.hex())
                        .param(recovery.stream().map(Secrets::codeHash).toArray(String[]::new))
                        .param(viewer.username())
                        .update()
                == 0) {
            throw Refusals.conflict("This account already has a second factor.");
        }
        useUp(viewer, step);
        return recovery;
    }

    /** Whether this is the app's code or a recovery code. Either works once. */
    boolean spend(Viewer viewer, String code) {
        OptionalLong step = sql.sql("select totp_secret from account where username = ? and totp_secret is not null")
                .param(viewer.username())
                .query(String.class)
                .optional()
                .map(hex -> new Totp(hex).stepOf(code, clock.instant()))
                .orElse(OptionalLong.empty());
        if (step.isPresent()) {
            return useUp(viewer, step.getAsLong());
        }
        return sql.sql("""
                update account set recovery_hashes = array_remove(recovery_hashes, :hash::text)
                where username = :name and :hash = any (recovery_hashes)""")
                        .param("hash", Secrets.codeHash(code))
                        .param("name", viewer.username())
                        .update()
                == 1;
    }

    private boolean useUp(Viewer viewer, long step) {
        return sql.sql("""
                insert into totp_use select id, ? from account where username = ?
                on conflict (account_id) do update set step = excluded.step where totp_use.step < excluded.step""").params(step, viewer.username()).update() == 1;
    }
}
