package dev.modus.internal.backend.buildkit.gateway;

import dev.modus.internal.backend.GoFileMode;
import dev.modus.internal.backend.buildkit.llb.EngineDirectory;
import dev.modus.internal.backend.buildkit.llb.LlbOutput;
import dev.modus.internal.backend.buildkit.wire.GatewayApi.FileStat;
import dev.modus.internal.backend.buildkit.wire.GatewayApi.Ref;
import dev.modus.source.Diagnostic;
import io.grpc.StatusRuntimeException;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Function;

/** Finds out whether the engine had to make a directory, and so gave it the wrong owner. */
public final class DirectoryCheck {

    private final Gateway gateway;
    private final Function<LlbOutput, Ref> refs;
    private final Set<EngineDirectory> checked = ConcurrentHashMap.newKeySet();

    /** {@code refs} gives the ref of a tree within the gateway's job. */
    public DirectoryCheck(Gateway gateway, Function<LlbOutput, Ref> refs) {
        this.gateway = gateway;
        this.refs = refs;
    }

    /** Gives the warning only once. It costs a call for each name in the path. */
    public Optional<Diagnostic> warning(EngineDirectory directory) {
        // No layer gives the root a group to inherit.
        if (!checked.add(directory)
                || (directory.onlyBelowSetgid() && directory.path().lastIndexOf('/') == 0)) {
            return Optional.empty();
        }
        try {
            return hasWrongOwner(directory) ? Optional.of(directory.warning()) : Optional.empty();
        } catch (StatusRuntimeException e) {
            // The engine cannot describe a link whose target is not UTF-8, and that is no reason to fail the build.
            if (EngineText.isNotUtf8(e)) {
                return Optional.empty();
            }
            throw e;
        }
    }

    private boolean hasWrongOwner(EngineDirectory directory) {
        Ref image = refs.apply(directory.image());
        String parent = "/";
        boolean passesGroupOn = false;
        for (String name : directory.path().substring(1).split("/", -1)) {
            Optional<FileStat> entry = gateway.list(image, parent, name.replaceAll("[*?\\[\\\\]", "?")).stream()
                    .filter(each -> each.getPath().toStringUtf8().equals(name))
                    .findFirst();
            if (entry.isEmpty()) {
                return passesGroupOn || !directory.onlyBelowSetgid();
            }
            passesGroupOn = (entry.get().getMode() & GoFileMode.SETGID) != 0
                    && entry.get().getGid() != 0;
            parent += name + "/";
        }
        return false;
    }
}
