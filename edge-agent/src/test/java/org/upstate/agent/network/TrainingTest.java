package org.upstate.agent.network;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;
import org.upstate.core.testing.Needs;

class TrainingTest {
    @Test
    void itsOwnTestsPass() throws Exception {
        assertThat(Training.finish(Training.start(Training.python(), "-m", "unittest")))
                .containsPattern("Ran [1-9]");
    }

    @Test
    void flake8FindsNothing() throws Exception {
        assertThat(Training.finish(Training.start(Needs.program("flake8").toString())))
                .isEmpty();
    }

    @Test
    void mypyFindsNothing() throws Exception {
        assertThat(Training.finish(Training.start(Needs.program("mypy").toString(), ".")))
                .contains("no issues");
    }
}
