package org.upstate.server;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.classes;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;
import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import jakarta.persistence.Entity;
import org.jspecify.annotations.NullMarked;
import org.junit.jupiter.api.Test;
import org.springframework.data.repository.Repository;
import org.springframework.jdbc.core.JdbcOperations;
import org.springframework.jdbc.core.simple.JdbcClient;
import org.springframework.stereotype.Controller;
import org.upstate.server.analysis.StoredReports;
import org.upstate.server.jobs.Jobs;
import org.upstate.server.scoring.StoredScorings;
import org.upstate.server.session.StoredNights;

class ArchitectureTest {
    private static final JavaClasses SERVER = new ClassFileImporter()
            .withImportOption(new ImportOption.DoNotIncludeTests())
            .withImportOption(location -> !location.contains("test-classes"))
            .importPackages("org.upstate.server");

    @Test
    void packagesFormNoCycleAndAreNullMarked() {
        slices().matching("org.upstate.(**)").should().beFreeOfCycles().check(SERVER);
        assertThat(SERVER).allMatch(type -> type.getPackage().isAnnotatedWith(NullMarked.class));
    }

    @Test
    void usesNeitherTheAgentNorTheOldJackson() {
        noClasses()
                .should()
                .dependOnClassesThat()
                .resideInAnyPackage("org.upstate.agent..", "com.fasterxml.jackson.databind..")
                .check(SERVER);
    }

    @Test
    void anAreaKeepsItsEntitiesToItself() {
        classes()
                .that()
                .areAnnotatedWith(Entity.class)
                .or()
                .areAssignableTo(Repository.class)
                .should()
                .bePackagePrivate()
                .check(SERVER);
    }

    @Test
    void controllersReachDataOnlyThroughServicesThatCheckAccess() {
        for (Class<?> unchecked : new Class<?>[] {
            Repository.class,
            JdbcClient.class,
            JdbcOperations.class,
            StoredNights.class,
            StoredReports.class,
            StoredScorings.class,
            Jobs.class
        }) {
            noClasses()
                    .that()
                    .areMetaAnnotatedWith(Controller.class)
                    .should()
                    .dependOnClassesThat()
                    .areAssignableTo(unchecked)
                    .check(SERVER);
        }
    }
}
