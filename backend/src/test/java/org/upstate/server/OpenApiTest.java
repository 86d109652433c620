package org.upstate.server;

import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import java.io.IOException;
import java.lang.reflect.Method;
import java.lang.reflect.ParameterizedType;
import java.lang.reflect.Type;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.springframework.core.annotation.AnnotatedElementUtils;
import org.springframework.web.bind.annotation.RequestMapping;
import org.springframework.web.bind.annotation.RestController;
import org.upstate.core.link.Link;
import org.upstate.core.testing.Needs;
import org.upstate.server.testing.Lab;
import org.upstate.server.web.SchemaNames;
import tools.jackson.databind.JsonNode;

class OpenApiTest {
    /** The document would silently describe one of them as the other. */
    @Test
    void noTwoTypesOfTheApiShareAName() {
        Set<Class<?>> types = new HashSet<>();
        for (JavaClass controller : new ClassFileImporter().importPackages("org.upstate.server")) {
            for (Method route : controller.isAnnotatedWith(RestController.class)
                    ? controller.reflect().getDeclaredMethods()
                    : new Method[0]) {
                if (AnnotatedElementUtils.hasAnnotation(route, RequestMapping.class)) {
                    collect(route.getGenericReturnType(), types);
                    Stream.of(route.getGenericParameterTypes()).forEach(type -> collect(type, types));
                }
            }
        }
        assertThat(types).hasSizeGreaterThan(50);
        assertThat(types.stream()
                        .collect(Collectors.groupingBy(SchemaNames::of))
                        .values())
                .filteredOn(same -> same.size() > 1)
                .isEmpty();
    }

    private static void collect(Type type, Set<Class<?>> types) {
        if (type instanceof ParameterizedType generic) {
            collect(generic.getRawType(), types);
            Stream.of(generic.getActualTypeArguments()).forEach(argument -> collect(argument, types));
        } else if (type instanceof Class<?> plain && plain.isRecord() && types.add(plain)) {
            Stream.of(plain.getRecordComponents()).forEach(part -> collect(part.getGenericType(), types));
        }
    }

    @Test
    void theDocumentInDocsIsCurrent() throws IOException {
        Path document = Needs.root().resolve("docs/openapi.json");
        JsonNode served = Lab.admin().get("/api/v1/openapi");
        if ("true".equals(System.getenv("UPSTATE_WRITE_OPENAPI"))) {
            Files.writeString(document, served.toPrettyString() + "\n");
        }

        assertThat(served.equals(Link.decode(Files.readString(document), JsonNode.class)))
                .withFailMessage("docs/openapi.json is stale. Run: UPSTATE_WRITE_OPENAPI=true ./upstate test OpenApi")
                .isTrue();
    }
}
