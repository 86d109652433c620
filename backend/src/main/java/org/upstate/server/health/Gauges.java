package org.upstate.server.health;

import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.MeterRegistry;
import java.io.File;
import java.util.List;
import java.util.Locale;
import java.util.function.Function;
import java.util.function.Supplier;
import org.springframework.jdbc.core.simple.JdbcClient;
import org.springframework.stereotype.Component;
import org.upstate.server.replica.Bus;
import org.upstate.server.storage.RecordingStore;

/** Figures of the whole installation, which every replica reports alike. */
@Component
class Gauges {
    Gauges(MeterRegistry meters, JdbcClient sql, Bus bus, RecordingStore store) {
        Gauge.builder("upstate.replicas", () -> bus.peers().size() + 1).register(meters);
        // A scrape must not wait for a database that is away.
        Function<String, Supplier<Number>> count = rows -> () -> bus.isConnected()
                ? sql.sql("select count(*) from " + rows).query(Double.class).single()
                : Double.NaN;
        for (String state : List.of("QUEUED", "RUNNING", "FAILED")) {
            Gauge.builder("upstate.jobs", count.apply("job where state = '" + state + "'"))
                    .tag("state", state.toLowerCase(Locale.ROOT))
                    .register(meters);
        }
        for (String state : List.of("RUNNING", "UPLOADING")) {
            Gauge.builder("upstate.nights", count.apply("session where state = '" + state + "'"))
                    .tag("state", state.toLowerCase(Locale.ROOT))
                    .register(meters);
        }
        File recordings = store.localRoot().toFile();
        Gauge.builder("upstate.disk.free", recordings::getUsableSpace)
                .baseUnit("bytes")
                .register(meters);
    }
}
