package dev.modus.transpile;

import dev.modus.internal.step.ResolvedRun;
import dev.modus.internal.step.RunMount;
import dev.modus.internal.util.ImagePaths;
import dev.modus.plan.Mount;
import dev.modus.plan.MountOptions;
import dev.modus.source.Span;
import java.util.ArrayList;
import java.util.List;

/** The flags of a {@code RUN}. */
record MountFlags(Sources sources, Syntax syntax) {
    /** Each flag is followed by a space. */
    String of(ResolvedRun resolved, Span place) {
        StringBuilder flags = new StringBuilder();
        for (RunMount mount : resolved.mounts()) {
            Mount written = mount.mount();
            if (VariableMarks.starts(written.target()) && !VariableMarks.starts(mount.path())) {
                throw Quoting.unsupported(place, "a path that starts with a variable inside an `::in_workdir`");
            } else if (VariableMarks.isIn(written.source() + mount.path())) {
                syntax.need(Syntax.Addition.MOUNT_VARIABLE, place);
            }
            flags.append("--mount=").append(what(mount, place));
            options(mount, place).forEach(option -> flags.append(',').append(option));
            flags.append(' ');
        }
        if (resolved.run().sandbox().offline()) {
            syntax.need(Syntax.Addition.NETWORK, place);
            flags.append("--network=none ");
        }
        return flags.toString();
    }

    private String what(RunMount mount, Span place) {
        Mount written = mount.mount();
        String target = field("target", mount.path(), place);
        return switch (mount.kind()) {
            case CACHE -> "type=cache" + cacheId(mount, place) + target;
            case SECRET -> "type=secret" + field("id", mount.id(), place) + target;
            case SECRET_ENV -> {
                syntax.need(Syntax.Addition.SECRET_ENV, place);
                yield "type=secret" + field("id", mount.id(), place) + field("env", mount.path(), place);
            }
            case SSH -> "type=ssh" + (written.source().isEmpty() ? "" : field("id", mount.id(), place)) + target;
            case TMPFS -> "type=tmpfs" + target;
            case BIND -> {
                String stage = sources.stage(written.image());
                yield "type=bind" + (stage == null ? "" : ",from=" + stage)
                        + field("source", sources.path(written.image(), written.source(), place), place) + target;
            }
        };
    }

    /** Docker's default id is the target as it is written, and {@code in_workdir} may have changed that. */
    private static String cacheId(RunMount mount, Span place) {
        Mount written = mount.mount();
        boolean isDefault = written.options() == null
                || (written.source().isEmpty()
                        && ImagePaths.clean(written.target()).equals(ImagePaths.clean(mount.path())));
        return isDefault ? "" : field("id", mount.id().substring(1), place);
    }

    private List<String> options(RunMount mount, Span place) {
        MountOptions options = mount.options();
        List<String> words = new ArrayList<>(options.words());
        if (options.size() != null) {
            syntax.need(Syntax.Addition.TMPFS_SIZE, place);
        }
        // A Dockerfile has other defaults than a Modusfile for these two.
        boolean canBeOptional = List.of(Mount.Kind.SECRET, Mount.Kind.SECRET_ENV, Mount.Kind.SSH)
                .contains(mount.kind());
        if (canBeOptional && !options.optional()) {
            words.add("required=true");
        } else if (mount.kind() == Mount.Kind.BIND && !options.readOnly()) {
            words.add("rw");
        }
        boolean hasMode =
                List.of(Mount.Kind.CACHE, Mount.Kind.SECRET, Mount.Kind.SSH).contains(mount.kind());
        if (hasMode && options.mode() == null && !mount.hasDefaultMode()) {
            words.add("mode=0" + Integer.toOctalString(mount.mode()));
        }
        return words;
    }

    private static String field(String name, String value, Span place) {
        return "," + name + "=" + Quoting.inFlag(value, place);
    }
}
