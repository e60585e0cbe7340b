package dev.modus.internal.dockerfile.translate;

import java.util.Map;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Where the build arguments of a translation come from: values, or the parameters of an imported Modusfile. */
public interface BuildArguments {
    /**
     * The value of an {@code ARG}; null if it is not set.
     *
     * @param fallback the value that it has if none is given. It is asked for only then, since its expansion may fail.
     */
    @Nullable
    Word value(String name, Supplier<@Nullable Word> fallback);

    /** The arguments that Docker defines before the first line, such as {@code TARGETARCH}. */
    Map<String, Word> predefined();

    /** The proxy variables that every {@code RUN} gets, with or without an {@code ARG}. */
    Map<String, Word> proxies();
}
