package dev.modus.internal.transport.registry;

import java.util.List;
import java.util.stream.Stream;

/**
 * The rights that a request needs.
 *
 * @param repository the repository in its URL, which selects the login
 */
record Rights(String repository, List<String> scopes) {
    static Rights pull(String repository) {
        return new Rights(repository, List.of("repository:" + repository + ":pull"));
    }

    static Rights push(String repository) {
        return new Rights(repository, List.of("repository:" + repository + ":pull,push"));
    }

    /** With the right to read another repository too, as a mount needs. */
    Rights andPull(String other) {
        return new Rights(
                repository,
                Stream.concat(scopes.stream(), pull(other).scopes.stream()).toList());
    }
}
