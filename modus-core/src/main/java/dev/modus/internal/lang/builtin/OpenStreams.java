package dev.modus.internal.lang.builtin;

import dev.modus.source.Diagnostic;
import dev.modus.source.ModusException;
import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.Iterator;
import java.util.Objects;
import java.util.Set;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The streams that Java predicates have handed to one query. A stream is closed at its end. The solver may stop reading
 * before that, as it does in a negation, so the rest are closed when the query ends.
 */
public final class OpenStreams implements AutoCloseable {
    private static final ThreadLocal<@Nullable OpenStreams> CURRENT = new ThreadLocal<>();

    private final Set<Stream<?>> open = Collections.newSetFromMap(new IdentityHashMap<>());

    private final @Nullable OpenStreams outer = CURRENT.get();

    /** Collects the streams of this thread until it is closed. A predicate may run a query of its own, so these nest. */
    private OpenStreams() {
        CURRENT.set(this);
    }

    /** Those of the query that this thread is solving. */
    public static OpenStreams current() {
        return Objects.requireNonNull(CURRENT.get());
    }

    /** Runs a query, and closes the streams that it leaves open. */
    public static <T> T closedAfter(Supplier<T> query) {
        OpenStreams streams = new OpenStreams();
        try (streams) {
            return query.get();
        }
    }

    /** Takes a stream over, and returns its items. */
    public <T> Iterator<T> read(Stream<T> stream) {
        open.add(stream);
        Iterator<T> items = stream.iterator();
        return new Iterator<>() {
            @Override
            public boolean hasNext() {
                boolean more = open.contains(stream) && items.hasNext();
                if (!more && open.remove(stream)) {
                    stream.close();
                }
                return more;
            }

            @Override
            public T next() {
                return items.next();
            }
        };
    }

    /** Closes every stream, even if closing one of them fails. */
    @Override
    public void close() {
        CURRENT.set(outer);
        RuntimeException failure = null;
        for (Stream<?> stream : open) {
            try {
                stream.close();
            } catch (RuntimeException e) {
                failure = failure == null ? e : failure;
            }
        }
        open.clear();
        if (failure != null) {
            throw new ModusException(
                    Diagnostic.error(null, "cannot close the stream of a Java predicate: " + failure), failure);
        }
    }
}
