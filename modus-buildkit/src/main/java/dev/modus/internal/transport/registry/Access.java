package dev.modus.internal.transport.registry;

import java.util.List;
import java.util.stream.Stream;

/**
 * The rights that a request needs.
 *
 * @param repository the repository in its URL, which selects the login
 */
record Access(String repository, List<String> scopes) {
    static Access pull(String repository) {
        return new Access(repository, List.of("repository:" + repository + ":pull"));
    }

    static Access push(String repository) {
        return new Access(repository, List.of("repository:" + repository + ":pull,push"));
    }

    /** With the right to read another repository too, as a mount needs. */
    Access andPull(String other) {
        return new Access(
                repository,
                Stream.concat(scopes.stream(), pull(other).scopes.stream()).toList());
    }
}
