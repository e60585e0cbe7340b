package dev.modus.builders;

import dev.modus.build.BuildRequest;
import dev.modus.build.BuilderAddress;
import dev.modus.internal.changed.BuildSite;
import dev.modus.plan.Platform;
import dev.modus.source.Diagnostic;
import dev.modus.source.ModusException;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * A backend that is opened when it is first needed. Until then, the Engine API alone tells its platform and its store,
 * so that a build with nothing to do never contacts BuildKit.
 */
final class LazyBackend implements AutoCloseable {
    private final BackendSelector selector;
    private final BackendChoice choice;
    private final List<BuilderAddress> addresses;
    private @Nullable SelectedBackend opened;
    private @Nullable SelectedBackend standIn;
    private boolean searched;
    private boolean guessed;

    LazyBackend(BackendSelector selector, BackendChoice choice, List<BuilderAddress> addresses) {
        this.selector = selector;
        this.choice = choice;
        this.addresses = List.copyOf(addresses);
    }

    synchronized SelectedBackend open() {
        if (opened == null) {
            opened = selector.select(choice, addresses);
        }
        return opened;
    }

    /** Returns the backend if it is open, or else one with the same store. It is null if no such backend answers. */
    synchronized @Nullable SelectedBackend withSameStore() {
        if (opened == null && !searched) {
            searched = true;
            try {
                standIn = selector.withoutBuildKit(choice, addresses);
            } catch (ModusException e) {
                // A push may need no engine. If one is needed, opening it gives this error again.
            }
        }
        return opened != null ? opened : standIn;
    }

    /** The builder's own platform. Where only BuildKit could tell it, this machine's stands in until that is open. */
    synchronized Platform platform() {
        SelectedBackend known = withSameStore();
        guessed = opened == null;
        return known == null ? Platform.host() : known.backend().platform();
    }

    /**
     * Opens the backend for plans that were made with the last {@link #platform}.
     *
     * @throws ModusException if that was a wrong guess
     */
    synchronized SelectedBackend openAsPlanned() {
        Platform planned = guessed ? platform() : null;
        guessed = false;
        Platform actual = open().backend().platform();
        if (planned != null && !planned.equals(actual)) {
            throw new ModusException(Diagnostic.error(
                            null,
                            "the builder runs " + actual + ", but the plans were made for one that runs " + planned)
                    .withHelp("plan the query again, now that the builder is open"));
        }
        return open();
    }

    /**
     * Returns where a request's images would go. The backend is opened only if its store is needed and cannot be found
     * otherwise.
     */
    BuildSite site(BuildRequest request, Map<String, String> environment, boolean toPush) {
        SelectedBackend known = withSameStore();
        if (known == null && !request.push()) {
            known = openAsPlanned();
        }
        return known == null
                ? new BuildSite(request, null, null, environment, toPush)
                : new BuildSite(request, known.backend(), known.engine(), environment, toPush);
    }

    @Override
    public synchronized void close() {
        if (standIn != null) {
            standIn.backend().close();
        }
        if (opened != null) {
            opened.backend().close();
        }
    }
}
