package dev.modus.internal.backend.buildkit.gateway;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.modus.internal.backend.buildkit.llb.LlbOutput;
import dev.modus.internal.backend.buildkit.llb.NamedOwner;
import dev.modus.internal.backend.buildkit.wire.Bridge.Snapshot;
import dev.modus.internal.util.Text;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Checks that the names in a {@code chown} exist, reading each image's account files once. */
public final class OwnerCheck {
    private final Gateway gateway;
    private final Function<LlbOutput, Snapshot> snapshots;
    private final Map<NamedOwner, Optional<String>> verdicts = new ConcurrentHashMap<>();

    /** {@code snapshots} names a tree within the gateway's job. */
    public OwnerCheck(Gateway gateway, Function<LlbOutput, Snapshot> snapshots) {
        this.gateway = gateway;
        this.snapshots = snapshots;
    }

    /** What is wrong with the owner, if anything is. This builds the image that should know it. */
    public Optional<String> fault(NamedOwner copy) {
        Optional<String> verdict = verdicts.get(copy);
        if (verdict == null) {
            String[] names = copy.owner().split(":", 2);
            verdict = lookUp(copy.accounts(), "user", names[0], "/etc/passwd");
            if (verdict.isEmpty() && names.length == 2) {
                verdict = lookUp(copy.accounts(), "group", names[1], "/etc/group");
            }
            verdicts.put(copy, verdict);
        }
        return verdict;
    }

    private Optional<String> lookUp(@Nullable LlbOutput accounts, String kind, String name, String file) {
        if (name.equals("root") || name.matches("[0-9]+")) {
            return Optional.empty();
        }
        Optional<byte[]> content = accounts == null ? Optional.empty() : gateway.read(snapshots.apply(accounts), file);
        boolean known = content.isPresent()
                && new String(content.get(), UTF_8)
                        .lines()
                        .anyMatch(line -> line.strip().startsWith(name + ":"));
        return known
                ? Optional.empty()
                : Optional.of("the image's " + file + " has no " + kind + " " + Text.quote(name)
                        + "; add it in an earlier step, or give a number");
    }
}
