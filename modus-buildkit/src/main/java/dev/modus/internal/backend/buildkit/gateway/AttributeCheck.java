package dev.modus.internal.backend.buildkit.gateway;

import dev.modus.internal.backend.GoFileMode;
import dev.modus.internal.backend.buildkit.llb.LlbOutput;
import dev.modus.internal.backend.buildkit.llb.MergedCopy;
import dev.modus.internal.backend.buildkit.wire.GatewayApi.FileStat;
import dev.modus.internal.backend.buildkit.wire.GatewayApi.Ref;
import dev.modus.internal.util.Text;
import dev.modus.source.Diagnostic;
import io.grpc.StatusRuntimeException;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Function;

/** Finds extended attributes that a merge's script loses. BusyBox's {@code cp} copies none, and {@code chown} drops capabilities. */
public final class AttributeCheck {
    private static final String CAPABILITIES = "security.capability";
    /** The host labels every file with this, and no layer holds it. */
    private static final String HOST_LABEL = "security.selinux";

    private final Gateway gateway;
    private final Function<LlbOutput, Ref> refs;
    private final Set<MergedCopy> checked = ConcurrentHashMap.newKeySet();

    /** {@code refs} gives the ref of a tree within the gateway's job. */
    public AttributeCheck(Gateway gateway, Function<LlbOutput, Ref> refs) {
        this.gateway = gateway;
        this.refs = refs;
    }

    /** A warning about the first such file of a copy, given only once. It costs a call for each directory that is copied. */
    public Optional<Diagnostic> warning(MergedCopy copy) {
        if (!checked.add(copy)) {
            return Optional.empty();
        }
        try {
            return firstLoss(copy);
        } catch (StatusRuntimeException e) {
            if (!EngineText.isNotUtf8(e)) {
                throw e;
            }
            return Optional.of(lost(copy, "this copy may lose capabilities and other extended attributes")
                    .withNote("the engine cannot list its files, because a name is not UTF-8"));
        }
    }

    private Optional<Diagnostic> firstLoss(MergedCopy copy) {
        boolean busyBox =
                !gateway.list(refs.apply(copy.image()), "/bin", "busybox").isEmpty();
        if (!busyBox && !copy.chowned()) {
            return Optional.empty();
        }
        Ref staged = refs.apply(copy.staged());
        Deque<String> directories = new ArrayDeque<>(List.of("/"));
        while (!directories.isEmpty()) {
            String directory = directories.poll();
            for (FileStat entry : gateway.list(staged, directory, "")) {
                String name = entry.getPath().toStringUtf8();
                for (String attribute : new TreeSet<>(entry.getXattrsMap().keySet())) {
                    if (copy.chowned() && attribute.equals(CAPABILITIES)) {
                        return Optional.of(
                                lost(copy, name + " loses its capabilities, because its owner is given by name"));
                    } else if (busyBox && !attribute.equals(HOST_LABEL)) {
                        return Optional.of(lost(
                                copy, name + " loses its attribute " + attribute + " if the image's cp is BusyBox's"));
                    }
                }
                if ((entry.getMode() & GoFileMode.DIRECTORY) != 0) {
                    directories.add(directory + name + "/");
                }
            }
        }
        return Optional.empty();
    }

    private static Diagnostic lost(MergedCopy copy, String what) {
        return Diagnostic.warning(copy.copy().span(), "in a merge with a run, " + Text.printable(what))
                .withHelp("move the copy out of the merge");
    }
}
