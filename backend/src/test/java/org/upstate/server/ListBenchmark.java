package org.upstate.server;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.springframework.jdbc.core.simple.JdbcClient;
import org.upstate.server.access.Role;
import org.upstate.server.testing.Http;
import org.upstate.server.testing.Lab;
import org.upstate.server.testing.Trial;

/** Prints how long the lists take in a large study, and judges no time. Only {@code upstate test ListBenchmark} runs it. */
class ListBenchmark {
    private static final int PARTICIPANTS = 10_000;
    private static final int WARM_UP = 20;
    private static final int REQUESTS = 60;

    private final Trial trial = new Trial();

    @Test
    void tenThousandParticipantsWithFiveVisitsEach() {
        fill();
        Http coordinator = trial.lab.as(Role.COORDINATOR);
        assertThat(coordinator.get(trial.api + "/overview").get("randomised").asInt())
                .isEqualTo(PARTICIPANTS);
        assertThat(coordinator.get(trial.api + "/visits?show=ALL&search=P0123").get("items"))
                .isNotEmpty();
        String study = "/studies/" + trial.lab.study;
        System.out.printf("%-44s %8s %8s%n", "page", "p50 ms", "p95 ms");
        for (String path : List.of(
                study,
                study + "/participants",
                study + "/participants?page=200",
                study + "/participants?search=987",
                study + "/participants?status=WITHDRAWN",
                study + "/visits",
                study + "/visits?page=400",
                study + "/visits?search=987",
                study + "/visits?show=DEVIATIONS",
                study + "/audit",
                study + "/audit?search=P09876",
                "/calendar")) {
            double[] timesMs = new double[REQUESTS];
            for (int i = -WARM_UP; i < REQUESTS; i++) {
                long startNs = System.nanoTime();
                coordinator.get(path, String.class);
                timesMs[Math.max(0, i)] = (System.nanoTime() - startNs) / 1e6;
            }
            Arrays.sort(timesMs);
            System.out.printf(
                    "%-44s %8.0f %8.0f%n",
                    path.replace(study, "STUDY"), timesMs[REQUESTS / 2], timesMs[REQUESTS * 95 / 100]);
        }
    }

    /** Ten start each day, half of them in the past. */
    private void fill() {
        JdbcClient sql = Lab.bean(JdbcClient.class);
        sql.sql("""
                        insert into participant (id, version, study_id, site_id, code, eligible, consented_to, randomised_at)
                        select gen_random_uuid(), 0, ?, ?, 'P' || lpad(n::text, 5, '0'), true, 1, now() from generate_series(1, ?) n""").params(trial.lab.study, trial.lab.site, PARTICIPANTS).update();
        sql.sql("""
                        insert into booking (id, version, participant_id, visit, starts_at, ends_at, seed, attended_at)
                        select gen_random_uuid(), 0, p.id, 'Visit ' || v, t.at, t.at + interval '1 hour', 0,
                               case when t.at < now() and p.code not like '%77' then t.at end
                        from participant p, generate_series(1, 5) v,
                             lateral (select now() + (substr(p.code, 2)::int / 10 - 500 + 7 * v) * interval '1 day' as at) t
                        where p.study_id = ?""").param(trial.lab.study).update();
        sql.sql("analyze").update();
    }
}
