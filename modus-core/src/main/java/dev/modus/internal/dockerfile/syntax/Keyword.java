package dev.modus.internal.dockerfile.syntax;

import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The instructions of a Dockerfile. */
public enum Keyword {
    ADD,
    ARG,
    CMD,
    COPY,
    ENTRYPOINT,
    ENV,
    EXPOSE,
    FROM,
    HEALTHCHECK,
    LABEL,
    MAINTAINER,
    ONBUILD,
    RUN,
    SHELL,
    STOPSIGNAL,
    USER,
    VOLUME,
    WORKDIR;

    /** The keyword that is spelt so, in any letter case; null if there is none. */
    static @Nullable Keyword named(String word) {
        return Stream.of(values())
                .filter(keyword -> keyword.name().equalsIgnoreCase(word))
                .findFirst()
                .orElse(null);
    }

    /** The names of the flags that it takes. */
    List<String> flags() {
        return switch (this) {
            case ADD -> List.of("chown", "chmod", "link", "exclude", "checksum", "keep-git-dir", "unpack");
            case COPY -> List.of("chown", "chmod", "link", "exclude", "from", "parents");
            case FROM -> List.of("platform");
            case HEALTHCHECK -> List.of("interval", "timeout", "start-period", "start-interval", "retries");
            case RUN -> List.of("mount", "network", "security", "device");
            case ARG,
                    CMD,
                    ENTRYPOINT,
                    ENV,
                    EXPOSE,
                    LABEL,
                    MAINTAINER,
                    ONBUILD,
                    SHELL,
                    STOPSIGNAL,
                    USER,
                    VOLUME,
                    WORKDIR -> List.of();
        };
    }

    boolean takesHeredocs() {
        return this == ADD || this == COPY || this == RUN;
    }
}
