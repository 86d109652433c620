package org.upstate.agent;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;
import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.domain.JavaModifier;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import java.io.IOException;
import org.jspecify.annotations.NullMarked;
import org.junit.jupiter.api.Test;
import org.upstate.agent.loop.LoopListener;
import org.upstate.agent.stimulus.Stimulus;
import org.upstate.core.testing.Needs;

/** Holds for core too, which is on this module's class path. */
class ArchitectureTest {
    private static final String[] LOOP = {"..loop", "..detect", "..forecast", "..staging"};
    private static final JavaClasses CODE = new ClassFileImporter()
            .withImportOption(location -> !location.contains("test-classes") && !location.contains("-tests.jar"))
            .importPackages("org.upstate");

    @Test
    void packagesFormNoCycleAndAreNullMarked() {
        slices().matching("org.upstate.(**)").should().beFreeOfCycles().check(CODE);
        assertThat(CODE).allMatch(type -> type.getPackage().isAnnotatedWith(NullMarked.class));
    }

    @Test
    void neitherKnowsTheServerOrSpring() {
        noClasses()
                .should()
                .dependOnClassesThat()
                .resideInAnyPackage("org.upstate.server..", "org.springframework..")
                .check(CODE);
    }

    @Test
    void theLoopHasNoClockNoSocketAndNoLock() {
        noClasses()
                .that()
                .resideInAnyPackage(LOOP)
                .should()
                .dependOnClassesThat()
                .resideInAnyPackage("java.time..", "java.net..", "javax.sound..", "..live", "..output", "..uplink")
                .orShould()
                .callMethod(System.class, "nanoTime")
                .orShould()
                .callMethod(System.class, "currentTimeMillis")
                .check(CODE);
        assertThat(CODE)
                .filteredOn(type -> type.getPackageName().matches(".*\\.(loop|detect|forecast|staging)"))
                .flatExtracting(type -> type.getMethods())
                .isNotEmpty()
                .noneMatch(method -> method.getModifiers().contains(JavaModifier.SYNCHRONIZED));
    }

    @Test
    void onlyTheInterlockHandsOutAStimulus() {
        noClasses()
                .that()
                .doNotHaveSimpleName("Interlock")
                .should()
                .callMethod(LoopListener.class, "stimulus", Stimulus.class)
                .check(CODE);
    }

    @Test
    void theShellScriptsPassShellcheck() throws IOException, InterruptedException {
        Process check = new ProcessBuilder(
                        Needs.program("shellcheck").toString(), "upstate", "dist/src/bin/upstate", ".ci/run")
                .directory(Needs.root().toFile())
                .redirectErrorStream(true)
                .start();
        String findings = new String(check.getInputStream().readAllBytes(), java.nio.charset.StandardCharsets.UTF_8);
        assertThat(check.waitFor()).as(findings).isZero();
    }
}
