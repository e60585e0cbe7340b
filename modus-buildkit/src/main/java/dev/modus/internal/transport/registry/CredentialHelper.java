package dev.modus.internal.transport.registry;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import dev.modus.internal.image.oci.Json;
import dev.modus.internal.transport.net.Programs;
import dev.modus.internal.transport.net.Sockets;
import dev.modus.internal.util.Text;
import dev.modus.source.Diagnostic;
import dev.modus.source.ModusException;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.TimeUnit;

/** A {@code docker-credential-NAME} program. */
record CredentialHelper(String name, String configFile, Map<String, String> environment) {
    private static final String NOT_FOUND = "credentials not found in native keychain";
    // The timeout is long enough for a person to unlock a keychain.
    private static final int TIMEOUT_SECONDS = 120;

    Optional<Credential> get(String server) {
        Process process;
        try {
            process = Programs.prepare(List.of(program(), "get"), environment).start();
        } catch (IOException e) {
            throw fault(server, Text.reason(e));
        }
        try {
            ByteArrayOutputStream output = new ByteArrayOutputStream();
            ByteArrayOutputStream errors = new ByteArrayOutputStream();
            Sockets.pumpInBackground(new ByteArrayInputStream(server.getBytes(UTF_8)), process.getOutputStream());
            Thread outputReader = Sockets.pumpInBackground(process.getInputStream(), output);
            Thread errorReader = Sockets.pumpInBackground(process.getErrorStream(), errors);
            if (!process.waitFor(TIMEOUT_SECONDS, TimeUnit.SECONDS)) {
                throw fault(server, "it did not answer in " + TIMEOUT_SECONDS + " s");
            }
            // An agent that the helper started may hold the pipes open for good.
            outputReader.join(5_000);
            if (process.exitValue() == 0) {
                return parse(output.toByteArray());
            }
            errorReader.join(1_000);
            String said = output.toString(UTF_8).strip();
            if (said.contains(NOT_FOUND)) {
                return Optional.empty();
            }
            // Output that looks like a result may hold a secret, so it is never shown.
            String complaint = ((said.contains("{") ? "" : said) + " " + errors.toString(UTF_8)).strip();
            throw fault(server, "exit code " + process.exitValue() + (complaint.isEmpty() ? "" : ": " + complaint));
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw fault(server, "interrupted");
        } finally {
            process.toHandle().destroy();
        }
    }

    private Optional<Credential> parse(byte[] answer) {
        JsonNode json = Json.parse(answer, "the answer of " + program());
        Credential found = new Credential(
                json.path("Username").asText(""), json.path("Secret").asText(""));
        return found.secret().isEmpty() ? Optional.empty() : Optional.of(found);
    }

    private String program() {
        return "docker-credential-" + name;
    }

    private ModusException fault(String server, String reason) {
        return new ModusException(
                Diagnostic.error(null, "cannot get the login for " + server + " from " + program() + ": " + reason)
                        .withHelp("mend the helper, or take it out of credsStore or credHelpers in " + configFile));
    }
}
