package dev.modus.internal.backend.buildkit.llb;

import dev.modus.internal.backend.buildkit.wire.Llb.MergeInput;
import dev.modus.internal.backend.buildkit.wire.Llb.MergeOp;
import dev.modus.internal.backend.buildkit.wire.Llb.Op;
import dev.modus.internal.step.NewDirectory;
import dev.modus.internal.step.ResolvedPart;
import dev.modus.internal.step.UserGroup;
import dev.modus.internal.step.Workdirs;
import dev.modus.internal.util.ImagePaths;
import dev.modus.plan.Copy;
import dev.modus.plan.Layer;
import dev.modus.plan.Mkdir;
import dev.modus.plan.Step;
import dev.modus.plan.Write;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Compiles a layer that needs no container: copies, writes and new directories. */
final class FileLayer {
    private final LayerScope scope;
    private final Step step;
    private final ImageState parent;
    private final FileCopies copies;
    private final List<NamedPart> named = new ArrayList<>();
    private @Nullable LlbOutput accounts;

    private record NamedPart(
            Step part, String owner, @Nullable LlbOutput accounts) {}

    FileLayer(LayerScope scope, Step step, ImageState parent) {
        this.scope = scope;
        this.step = step;
        this.parent = parent;
        this.copies = new FileCopies(scope);
        this.accounts = parent.files();
    }

    LlbOutput compile(List<ResolvedPart> parts, CacheKeys keys) {
        ResolvedPart first = parts.get(0);
        LlbOutput layer = parts.size() == 1 && first.workdir() == null && isLinked(first.step())
                ? linked(first.step(), keys)
                : scope.add(inOneOp(parts).dependOn(keys), step);
        for (NamedPart each : named) {
            scope.images()
                    .namedOwners()
                    .add(new NamedOwner(layer.vertex(), each.part(), each.owner(), each.accounts()));
        }
        return layer;
    }

    /** As in a Dockerfile, {@code link} makes no difference with a mode, or on an engine that cannot link layers. */
    private boolean isLinked(Step part) {
        return part.action() instanceof Copy copy
                && copy.options().link()
                && copy.access().mode() == null
                && parent.files() != null
                && scope.setup().has(LlbFeature.LINKED_LAYERS);
    }

    /** The layer does not depend on its parent, so it stays cached when the parent changes. */
    private LlbOutput linked(Step part, CacheKeys keys) {
        noteOwner(part);
        Inputs inputs = new Inputs();
        MergeOp.Builder merge = MergeOp.newBuilder()
                .addInputs(MergeInput.newBuilder().setInput(inputs.indexOf(parent.files())))
                .addInputs(MergeInput.newBuilder()
                        .setInput(inputs.indexOf(scope.add(alone(part).dependOn(keys), step))));
        return scope.add(Op.newBuilder().setMerge(merge), inputs, step, 0);
    }

    private FileOpBuilder alone(Step part) {
        FileOpBuilder op = new FileOpBuilder(null);
        copies.add(op, part, placement(part));
        return op;
    }

    /**
     * Some engines cannot look up a name that an earlier action of the same op added. So after a part that may have changed
     * the account files, the parts so far are repeated in an op of their own, and names are looked up there.
     */
    private FileOpBuilder inOneOp(List<ResolvedPart> parts) {
        FileOpBuilder op = new FileOpBuilder(parent.files());
        FileOpBuilder repeated = new FileOpBuilder(accounts);
        boolean accountsChanged = false;
        for (ResolvedPart part : parts) {
            if (accountsChanged && isNamed(owner(part.step()))) {
                accounts = scope.add(repeated, step);
                repeated = new FileOpBuilder(accounts);
                accountsChanged = false;
            }
            noteOwner(part.step());
            add(op, part);
            add(repeated, part);
            String destination = destination(part.step());
            accountsChanged |= "/etc/passwd".startsWith(destination) || destination.equals("/etc/group");
        }
        return op;
    }

    private void add(FileOpBuilder op, ResolvedPart resolved) {
        Step part = resolved.step();
        if (resolved.workdir() != null) {
            op.makeDirectory(resolved.workdir(), accounts);
        }
        if (part.action() instanceof Mkdir) {
            op.makeDirectory(
                    new NewDirectory(destination(part), Objects.requireNonNullElse(owner(part), "")), accounts);
        } else if (isLinked(part)) {
            // The layer holds more than this copy, so we lay its files over the parent ourselves.
            op.copy(
                    scope.add(alone(part), part),
                    FileOpBuilder.copying("/", "/").setAlwaysReplaceExistingDestPaths(true));
        } else {
            copies.add(op, part, placement(part));
        }
    }

    /** The image's user is not checked: as with {@code WORKDIR}, a later step may be the one that adds it. */
    private void noteOwner(Step part) {
        String owner = owner(part);
        if (owner != null && isNamed(owner) && !(part.action() instanceof Mkdir mkdir && mkdir.owner() == null)) {
            named.add(new NamedPart(part, owner, accounts));
        }
    }

    private FileCopies.Placement placement(Step part) {
        return new FileCopies.Placement(destination(part), owner(part), accounts, false);
    }

    private String destination(Step part) {
        return ImagePaths.resolveDestination(
                parent.config().workdir(), Objects.requireNonNull(Workdirs.destination(part.action())));
    }

    private @Nullable String owner(Step part) {
        return switch (((Layer) part.action()).kind()) {
            case COPY -> ((Copy) part.action()).owner();
            case WRITE -> ((Write) part.action()).access().owner();
            case MKDIR -> {
                String owner = Objects.requireNonNullElse(
                        ((Mkdir) part.action()).owner(), parent.config().user());
                yield owner.isEmpty() ? null : owner;
            }
            case RUN, MERGE -> throw new IllegalArgumentException(part + " needs a container");
        };
    }

    private static boolean isNamed(@Nullable String owner) {
        return owner != null && !UserGroup.parse(owner).isNumeric();
    }
}
