package org.upstate.server.audit;

import java.util.UUID;
import org.jspecify.annotations.Nullable;
import org.springframework.jdbc.core.simple.JdbcClient;
import org.springframework.stereotype.Service;
import org.springframework.transaction.annotation.Propagation;
import org.springframework.transaction.annotation.Transactional;
import org.upstate.server.web.Refusals;

/** What a service adds to the trail. Who, when and what changed are recorded without it. */
@Service
@Transactional(propagation = Propagation.MANDATORY)
public class Audit {
    private final JdbcClient sql;

    Audit(JdbcClient sql) {
        this.sql = sql;
    }

    /** Gives every change of this transaction its reason, and refuses an empty one. */
    public String because(@Nullable String typedReason) {
        String reason = Refusals.text(typedReason, "reason");
        sql.sql("select set_config('upstate.reason', ?, true)")
                .param(reason)
                .query()
                .singleValue();
        return reason;
    }

    /** Records something that changes no row, such as an export. */
    public void note(@Nullable UUID study, @Nullable UUID site, String what) {
        sql.sql("insert into audit_note (study_id, site_id, what) values (?, ?, ?)")
                .param(study)
                .param(site)
                .param(what)
                .update();
    }
}
