package dev.modus.internal.transport.registry;

import dev.modus.internal.transport.net.HttpRequest;
import dev.modus.internal.transport.net.HttpResponse;
import dev.modus.internal.transport.net.Origin;
import dev.modus.internal.transport.net.RequestFailure;
import dev.modus.internal.transport.net.Urls;
import dev.modus.internal.transport.net.WebClient;
import java.io.IOException;
import java.net.ProtocolException;
import org.jspecify.annotations.Nullable;

/**
 * Sends a request and follows its redirects. This is the one place where credentials are put on a request.
 *
 * @param registry the name of the registry whose trust settings {@code web} uses
 */
record Redirects(WebClient web, RegistrySettings settings, String registry) {
    private static final int MAX_REDIRECTS = 10;

    /** A final answer, and the origin that gave it. */
    record Answer(Origin origin, String target, HttpResponse response) {
        /** The URL in its {@code Location} header. */
        String location() throws ProtocolException {
            String location = response.header("Location");
            if (location == null) {
                throw new ProtocolException(origin + " answered " + response + " without a Location");
            }
            return Urls.resolve(origin + target, location);
        }
    }

    /**
     * Sends a request whose target is a whole URL.
     *
     * @param home the only origin that is shown {@code authorization}, and to which a body of credentials may go
     * @param secretBody whether the body holds credentials
     */
    Answer follow(HttpRequest request, Origin home, @Nullable String authorization, boolean secretBody)
            throws IOException {
        String next = request.target();
        for (int hop = 0; hop < MAX_REDIRECTS; hop++) {
            Origin origin = Urls.origin(next);
            if (!origin.secure() && !settings.isInsecure(registry) && !settings.isInsecure(origin)) {
                throw new ProtocolException(home + " leads to " + origin + ", which has no TLS");
            } else if (secretBody && !origin.equals(home)) {
                throw new ProtocolException(home + " asks for the login to be sent on to " + origin);
            }
            String target = Urls.target(next);
            HttpRequest sent = authorization != null && origin.equals(home)
                    ? request.to(target).header("Authorization", authorization)
                    : request.to(target);
            Answer answer = new Answer(origin, target, send(origin, sent));
            if (!answer.response().isRedirect()) {
                return answer;
            }
            answer.response().close();
            next = answer.location();
        }
        throw new ProtocolException(home + " redirects more than " + MAX_REDIRECTS + " times");
    }

    private HttpResponse send(Origin origin, HttpRequest request) throws RequestFailure {
        try {
            return web.send(origin, request);
        } catch (IOException e) {
            throw new RequestFailure(origin, e);
        }
    }
}
