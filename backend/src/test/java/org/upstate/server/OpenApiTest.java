package org.upstate.server;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.upstate.core.link.Link;
import org.upstate.core.testing.Needs;
import org.upstate.server.testing.Lab;
import tools.jackson.databind.JsonNode;

class OpenApiTest {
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
