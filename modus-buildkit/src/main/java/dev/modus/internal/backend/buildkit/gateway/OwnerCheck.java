package dev.modus.internal.backend.buildkit.gateway;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.modus.internal.backend.buildkit.llb.LlbOutput;
import dev.modus.internal.backend.buildkit.llb.NamedOwner;
import dev.modus.internal.backend.buildkit.wire.GatewayApi.Ref;
import dev.modus.internal.step.UserGroup;
import dev.modus.internal.util.Text;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Checks that the names in a {@code chown} exist, reading each image's account files once. */
public final class OwnerCheck {
    private final Gateway gateway;
    private final Function<LlbOutput, Ref> refs;
    private final Map<NamedOwner, Optional<String>> faults = new ConcurrentHashMap<>();

    /** {@code refs} gives the ref of a tree within the gateway's job. */
    public OwnerCheck(Gateway gateway, Function<LlbOutput, Ref> refs) {
        this.gateway = gateway;
        this.refs = refs;
    }

    /** A message if the user or group does not exist. This builds the image that holds the account files. */
    public Optional<String> fault(NamedOwner copy) {
        Optional<String> fault = faults.get(copy);
        if (fault == null) {
            UserGroup owner = UserGroup.parse(copy.owner());
            fault = lookUp(copy.accounts(), "user", owner.user(), "/etc/passwd");
            if (fault.isEmpty() && owner.group() != null) {
                fault = lookUp(copy.accounts(), "group", owner.group(), "/etc/group");
            }
            faults.put(copy, fault);
        }
        return fault;
    }

    private Optional<String> lookUp(@Nullable LlbOutput accounts, String kind, String name, String file) {
        if (UserGroup.fixedId(name).isPresent()) {
            return Optional.empty();
        }
        Optional<byte[]> content = accounts == null ? Optional.empty() : gateway.read(refs.apply(accounts), file);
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
