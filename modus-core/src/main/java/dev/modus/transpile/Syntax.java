package dev.modus.transpile;

import dev.modus.source.Diagnostic;
import dev.modus.source.Span;
import java.util.EnumMap;
import java.util.Map;
import java.util.function.Consumer;

/**
 * Notes what a Dockerfile uses that Docker 20.10 lacks. A {@code # syntax} line makes every build pull an image, so it is
 * written only for {@code COPY --parents}, which Docker 28 lacks too. Otherwise each addition gets one warning.
 */
final class Syntax {
    /** Something that Dockerfiles have gained, and the first Docker that has it. */
    enum Addition {
        NETWORK("`::without_network`", "23"),
        HEREDOC("a here-document", "23"),
        LINK("`::link`", "23"),
        NAMED_CONTEXT("`context`", "23"),
        TMPFS_SIZE("the size of a tmpfs", "23"),
        MOUNT_VARIABLE("a variable in a mount", "23"),
        UNPACK_OWNER("`::chown` on `unpack`", "28.4"),
        START_INTERVAL("start-interval", "25"),
        CHECKSUM("a download's checksum", "25"),
        GIT("`git`", "25"),
        MODIFIERS("this form of `${...}`", "26"),
        SECRET_ENV("`::with_secret_env`", "27.3"),
        SYMBOLIC_MODE("a symbolic mode", "28"),
        UNPACK_DOWNLOAD("`::unpack` of a download", "28.3"),
        EXCLUDE("`::exclude`", "28.5"),
        PARENTS("`::parents`", "29");

        private final String words;
        private final String docker;

        Addition(String words, String docker) {
            this.words = words;
            this.docker = docker;
        }
    }

    private final Map<Addition, Span> firstUses = new EnumMap<>(Addition.class);

    void need(Addition addition, Span place) {
        firstUses.putIfAbsent(addition, place);
    }

    /** Returns the line that the file must start with, or gives the warnings and returns no text. */
    String finish(Consumer<Diagnostic> warnings) {
        if (firstUses.containsKey(Addition.PARENTS)) {
            return "# syntax=docker/dockerfile:1.20\n";
        }
        firstUses.forEach((addition, place) -> warnings.accept(Diagnostic.warning(
                place, "in a Dockerfile, " + addition.words + " needs Docker " + addition.docker + " or later")));
        return "";
    }
}
