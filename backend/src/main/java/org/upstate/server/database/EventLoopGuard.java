package org.upstate.server.database;

import com.zaxxer.hikari.HikariDataSource;
import java.sql.Connection;
import java.sql.SQLException;
import org.springframework.beans.factory.annotation.Value;
import org.springframework.stereotype.Component;
import reactor.core.scheduler.Schedulers;

/** The pool of connections. It refuses an event-loop thread, where one slow query would stall every bed. */
@Component("dataSource")
class EventLoopGuard extends HikariDataSource {
    EventLoopGuard(@Value("${spring.datasource.url}") String url) {
        setJdbcUrl(url);
    }

    @Override
    public Connection getConnection() throws SQLException {
        if (Schedulers.isInNonBlockingThread()) {
            throw new IllegalStateException("The database was used on the event-loop thread "
                    + Thread.currentThread().getName() + "; wrap the call in Blocking.call");
        }
        return super.getConnection();
    }
}
