package dev.modus.internal.transport.registry;

import dev.modus.internal.transport.net.HttpRequest;
import dev.modus.internal.transport.net.HttpResponse;
import dev.modus.internal.transport.net.Origin;
import dev.modus.internal.transport.net.ProxyRefusal;
import dev.modus.internal.transport.net.RequestFailure;
import dev.modus.internal.transport.net.Retries;
import dev.modus.internal.transport.net.Tls;
import dev.modus.internal.util.Text;
import dev.modus.source.Diagnostic;
import dev.modus.source.ModusException;
import java.io.IOException;
import java.net.ConnectException;
import java.net.SocketTimeoutException;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Function;
import javax.net.ssl.SSLException;
import org.jspecify.annotations.Nullable;

/** One registry. This class finds its URL, sends authenticated requests, and turns failures into error messages. */
final class Registry {
    // The first attempt learns the challenge, the second may use an expired token, and the third has a fresh one.
    private static final int MAX_AUTH_ATTEMPTS = 3;
    private static final int MAX_HOSTS = 4;
    private static final int LONGEST_CHALLENGE = 1 << 16;

    /** A host that has asked for a login, with the client through which it may be given one. */
    private record Host(Redirects http, RegistryAuthenticator authenticator) {}

    private final RegistryAddress address;
    private final String name;
    private final Function<String, Redirects> clients;
    private final Credentials credentials;
    private final Host own;
    private final Map<String, Host> others = new ConcurrentHashMap<>();
    private final SingleFlight turns = new SingleFlight();
    private volatile @Nullable Origin origin;

    /** {@code clients} gives the client that has the trust settings of a named registry. */
    Registry(RegistryAddress address, Function<String, Redirects> clients, Credentials credentials) {
        this.address = address;
        this.name = address.name();
        this.clients = clients;
        this.credentials = credentials;
        this.own = host(name, clients.apply(name));
    }

    private Host host(String hostName, Redirects http) {
        return new Host(http, new RegistryAuthenticator(http, repository -> credentials.find(hostName, repository)));
    }

    /**
     * Runs an operation with retries.
     *
     * @param purpose completes "cannot ..."
     * @param repository the repository that it is about
     */
    <T> T attempt(String purpose, String repository, Retries.Attempt<T> operation) {
        Retries retries = new Retries();
        try {
            return retries.run(operation);
        } catch (IOException e) {
            String tries = retries.attempts() > 1 ? ", after " + retries.attempts() + " attempts" : "";
            String server = e instanceof RequestFailure failure ? nameOf(failure.server()) : name;
            IOException fault = RequestFailure.unwrap(e);
            throw new ModusException(
                    Diagnostic.error(null, "cannot " + purpose + tries + ": " + reason(server, fault))
                            .withHelp(help(server, repository, fault)),
                    e);
        }
    }

    /** Sends a request whose target is a path, or a URL that the registry gave. The caller closes the answer. */
    Redirects.Answer send(HttpRequest request, Rights rights) throws IOException {
        Origin home = turns.take(this::origin);
        HttpRequest whole = request.target().startsWith("/") ? request.to(home + request.target()) : request;
        Set<Origin> visited = new HashSet<>(Set.of(home));
        Redirects.Answer answer = sendTo(home, own, whole, rights);
        while (answer.response().status() == 401 && visited.size() < MAX_HOSTS && visited.add(answer.origin())) {
            Origin other = answer.origin();
            Host host = others.computeIfAbsent(other + " " + rights.repository(), unused -> other(other, rights));
            if (!host.authenticator().refused(answer.response(), rights, null)) {
                break;
            }
            answer.response().close();
            answer = sendTo(other, host, request.to(other + answer.target()), rights);
        }
        return answer;
    }

    /** A registry's exemption from TLS never extends to a connection that carries another host's login. */
    private Host other(Origin other, Rights rights) {
        String otherName = other.authority();
        boolean guarded = own.http().settings().isInsecure(name)
                && credentials.find(otherName, rights.repository()).isPresent();
        return host(otherName, guarded ? clients.apply(otherName) : own.http());
    }

    private Redirects.Answer sendTo(Origin home, Host host, HttpRequest request, Rights rights) throws IOException {
        for (int attempts = 1; ; attempts++) {
            String authorization =
                    turns.take(() -> host.authenticator().header(home, rights)).orElse(null);
            Redirects.Answer answer = host.http().follow(request, home, authorization, false);
            if (answer.response().status() != 401
                    || !answer.origin().equals(home)
                    || !host.authenticator().refused(answer.response(), rights, authorization)
                    || attempts == MAX_AUTH_ATTEMPTS) {
                return answer;
            }
            try (HttpResponse response = answer.response()) {
                // A connection is used again only if its answer was read to the end.
                response.body().readNBytes(LONGEST_CHALLENGE);
            }
        }
    }

    /** As {@link #send}, for an answer that must be a success. */
    HttpResponse requireSuccess(HttpRequest request, Rights rights) throws IOException {
        Redirects.Answer answer = send(request, rights);
        if (answer.response().isSuccess()) {
            return answer.response();
        }
        RegistryError refusal = refusal(answer);
        answer.response().close();
        throw refusal;
    }

    RegistryError refusal(Redirects.Answer answer) {
        return new RegistryError(nameOf(answer.origin().authority()), answer.response());
    }

    /** The registry's own origin goes by the name that the user knows, such as {@code docker.io}. */
    private String nameOf(String authority) {
        Origin home = origin;
        return home != null && home.authority().equals(authority) ? name : authority;
    }

    private Origin origin() throws IOException {
        Origin known = origin;
        if (known == null) {
            known = address.scheme().isEmpty() && own.http().settings().isInsecure(name)
                    ? new SchemeProbe(own.http().web(), address, own.authenticator()::learn).origin()
                    : address.origin(!address.scheme().equals("http"));
            origin = known;
        }
        return known;
    }

    private static String reason(String server, IOException fault) {
        if (fault instanceof ConnectException) {
            return server + " does not answer: " + fault.getMessage();
        } else if (fault instanceof SocketTimeoutException) {
            return server + " stalled: " + fault.getMessage();
        } else if (fault instanceof SSLException failure) {
            return "TLS with " + server + " failed: " + Tls.reason(failure);
        }
        return Text.reason(fault);
    }

    private @Nullable String help(String server, String repository, IOException fault) {
        if (fault instanceof SSLException && Tls.wasDropped(fault)) {
            return "the connection was dropped; check the network, and that " + server + " speaks TLS";
        } else if (fault instanceof ProxyRefusal) {
            return "check the proxy in HTTPS_PROXY, or list " + server + " in NO_PROXY";
        } else if (fault instanceof SSLException) {
            return "for a private authority, put its certificate at "
                    + own.http().settings().certificateDirectory(server).resolve("ca.crt")
                    + "; for a registry without TLS, list it in " + RegistrySettings.INSECURE;
        } else if (fault instanceof SocketTimeoutException) {
            return RegistrySettings.STALL_HELP;
        } else if (fault instanceof ConnectException) {
            return "check the registry's name and port, and the network";
        } else if (fault instanceof RegistryError refusal && (refusal.status() == 401 || refusal.status() == 403)) {
            return credentials.helpAfterRefusal(nameOf(refusal.server()), repository);
        } else if (fault instanceof RegistryError refusal && refusal.status() == 404) {
            return "check the name and the tag";
        } else if (fault instanceof RegistryError refusal && refusal.isPassing()) {
            long seconds = refusal.retryAfter().toSeconds();
            return "the registry is busy or failing; try again " + (seconds > 1 ? "in " + seconds + " s" : "later");
        }
        return null;
    }
}
