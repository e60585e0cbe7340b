package dev.modus.internal.transport.registry;

import dev.modus.internal.transport.net.HttpRequest;
import dev.modus.internal.transport.net.HttpResponse;
import dev.modus.internal.transport.net.Origin;
import dev.modus.internal.util.Text;
import dev.modus.plan.ImageReference;
import dev.modus.source.Diagnostic;
import dev.modus.source.ModusException;
import java.io.EOFException;
import java.io.IOException;
import java.net.ConnectException;
import java.net.ProtocolException;
import java.net.SocketException;
import java.net.SocketTimeoutException;
import java.util.List;
import javax.net.ssl.SSLException;
import org.jspecify.annotations.Nullable;

/** One registry. This class finds its URL, sends authenticated requests, and turns failures into error messages. */
final class Registry {
    // The first attempt learns the challenge, the second may use an expired token, and the third has a fresh one.
    private static final int MAX_AUTH_ATTEMPTS = 3;

    private final String name;
    private final Redirects http;
    private final Credentials credentials;
    private final RegistryAuthenticator authenticator;
    private final SingleFlight turns = new SingleFlight();
    private @Nullable Origin origin;

    Registry(String name, Redirects http, Credentials credentials) {
        this.name = name;
        this.http = http;
        this.credentials = credentials;
        this.authenticator = new RegistryAuthenticator(http, () -> credentials.find(name));
    }

    /**
     * Runs an operation with retries.
     *
     * @param purpose completes "cannot ..."
     */
    <T> T attempt(String purpose, Retries.Attempt<T> operation) {
        Retries retries = new Retries();
        try {
            return retries.run(operation);
        } catch (IOException e) {
            String tries = retries.attempts() > 1 ? ", after " + retries.attempts() + " attempts" : "";
            throw new ModusException(
                    Diagnostic.error(null, "cannot " + purpose + tries + ": " + reason(e))
                            .withHelp(help(e)),
                    e);
        }
    }

    /** Sends a request whose target is a path, or a URL that the registry gave. The caller closes the response. */
    Redirects.Answer send(HttpRequest request, List<String> scopes) throws IOException {
        Origin home = turns.take(this::origin);
        HttpRequest whole = request.target().startsWith("/") ? request.to(home + request.target()) : request;
        for (int attempts = 1; ; attempts++) {
            String authorization =
                    turns.take(() -> authenticator.header(home, scopes)).orElse(null);
            Redirects.Answer answer = http.follow(whole, home, authorization, false);
            if (answer.response().status() != 401 || !answer.origin().equals(home)) {
                return answer;
            }
            try (HttpResponse response = answer.response()) {
                RegistryError refusal = refusal(response);
                if (!authenticator.refused(response, scopes, authorization) || attempts == MAX_AUTH_ATTEMPTS) {
                    throw refusal;
                }
            }
        }
    }

    /** As {@link #send}, for an answer that must be a success. */
    HttpResponse requireSuccess(HttpRequest request, List<String> scopes) throws IOException {
        HttpResponse response = send(request, scopes).response();
        if (response.isSuccess()) {
            return response;
        }
        try (response) {
            throw refusal(response);
        }
    }

    RegistryError refusal(HttpResponse response) {
        return new RegistryError(name, response);
    }

    private Origin origin() throws IOException {
        if (origin == null) {
            String host = name.equals(ImageReference.DOCKER_HUB) ? "registry-1.docker.io" : name;
            Origin plain = Origin.of(false, host, 80);
            origin = http.settings().isInsecure(plain) && speaksPlainHttp(plain) ? plain : Origin.of(true, host, 443);
        }
        return origin;
    }

    /**
     * Probes the registry without credentials. A TLS port answers plain HTTP with a 400 or an alert, or closes the
     * connection.
     */
    private boolean speaksPlainHttp(Origin plain) throws IOException {
        try (HttpResponse response = http.web().send(plain, HttpRequest.of("GET", "/v2/"))) {
            if (response.status() == 401) {
                authenticator.refused(response, List.of(), null);
            }
            return response.status() != 400 && response.status() / 100 != 3;
        } catch (ConnectException e) {
            if (plain.port() == 80) {
                return false;
            }
            throw e;
        } catch (ProtocolException | EOFException | SocketException e) {
            return false;
        }
    }

    private String reason(IOException fault) {
        if (fault instanceof ConnectException) {
            return name + " does not answer: " + fault.getMessage();
        } else if (fault instanceof SocketTimeoutException) {
            return name + " stalled: " + fault.getMessage();
        } else if (fault instanceof SSLException) {
            Throwable root = fault;
            while (root.getCause() != null) {
                root = root.getCause();
            }
            return "TLS with " + name + " failed: " + root.getMessage();
        }
        return Text.reason(fault);
    }

    private @Nullable String help(IOException fault) {
        if (fault instanceof SSLException) {
            return "for a private authority, put its certificate at "
                    + http.settings().certificateDirectory(name).resolve("ca.crt")
                    + "; for a registry without TLS, list it in " + RegistrySettings.INSECURE;
        } else if (fault instanceof SocketTimeoutException) {
            return RegistrySettings.STALL_HELP;
        } else if (fault instanceof ConnectException) {
            return "check the registry's name and port, and the network";
        } else if (fault instanceof RegistryError refusal && (refusal.status() == 401 || refusal.status() == 403)) {
            return credentials.helpAfterRefusal(name);
        } else if (fault instanceof RegistryError refusal && refusal.status() == 404) {
            return "check the name and the tag";
        } else if (fault instanceof RegistryError refusal && refusal.isPassing()) {
            long seconds = refusal.retryAfter().toSeconds();
            return "the registry is busy or failing; try again " + (seconds > 1 ? "in " + seconds + " s" : "later");
        }
        return null;
    }
}
