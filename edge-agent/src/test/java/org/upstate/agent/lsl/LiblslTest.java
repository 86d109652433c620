package org.upstate.agent.lsl;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;
import org.upstate.core.testing.Needs;

/** Runs {@link Isolated} in a network namespace with nothing but loopback, since liblsl listens on every interface. */
@EnabledOnOs(value = OS.LINUX, architectures = "amd64", disabledReason = "the liblsl at hand is for Linux on x86-64")
class LiblslTest {
    private static final String CONFIGURATION = """
            [ports]
            IPv6 = disable

            [multicast]
            ResolveScope = machine
            ListenAddress = 127.0.0.1
            MachineAddresses = {127.0.0.1}
            AddressesOverride = {127.0.0.1}
            TTLOverride = 0

            [lab]
            KnownPeers = {127.0.0.1}
            """;
    private static final String NETWORK =
            "PATH=$PATH:/usr/sbin:/sbin; ip link set lo up multicast on && ip route add 224.0.0.0/4 dev lo src 127.0.0.1 && exec \"$@\"";
    private static final Path LIBRARIES = Needs.root().resolve("target/liblsl/lib");

    @TempDir
    Path folder;

    @Test
    void ourInletAndOutletWorkWithTheRealLibrary() throws IOException, InterruptedException {
        Path library = LIBRARIES.resolve("liblsl.so");
        Needs.that(Files.exists(library), library + ", which .ci/run fetches");
        Needs.that(isolated("true").waitFor() == 0, "the right to make a network namespace, and iproute2");
        Process check = isolated(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "-cp",
                System.getProperty("java.class.path"),
                Isolated.class.getName(),
                library.toString());
        try {
            check.waitFor(3, TimeUnit.MINUTES);
            assertThat(Files.readString(folder.resolve("log"))).contains(Isolated.PASSED);
        } finally {
            check.destroyForcibly();
        }
    }

    private Process isolated(String... command) throws IOException {
        ProcessBuilder builder = new ProcessBuilder(
                        Needs.program("unshare").toString(), "-rn", "sh", "-c", NETWORK, "sh")
                .directory(folder.toFile())
                .redirectErrorStream(true)
                .redirectOutput(folder.resolve("log").toFile());
        builder.command().addAll(List.of(command));
        builder.environment()
                .put(
                        "LSLAPICFG",
                        Files.writeString(folder.resolve("lsl_api.cfg"), CONFIGURATION)
                                .toString());
        // Otherwise Java loads the system's libstdc++ first, which may be too old for liblsl.
        builder.environment().put("LD_LIBRARY_PATH", LIBRARIES.toString());
        return builder.start();
    }
}
