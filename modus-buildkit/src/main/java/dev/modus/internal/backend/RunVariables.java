package dev.modus.internal.backend;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.modus.build.BuildRequest;
import dev.modus.build.Secret;
import dev.modus.internal.step.Variables;
import dev.modus.plan.Mount;
import dev.modus.plan.Run;
import java.util.List;

/** The variables that a request adds to those of a run. */
public final class RunVariables {
    private RunVariables() {}

    /** Adds the proxies and the secrets. As with BuildKit, an optional secret that was not given makes an empty variable. */
    public static List<String> of(List<String> declared, Run run, BuildRequest request) {
        List<String> variables = Variables.withDefaults(declared, request.proxies());
        for (Mount mount : run.sandbox().mounts(Mount.Kind.SECRET_ENV)) {
            Secret secret = request.secrets().get(mount.source());
            Variables.put(variables, mount.target(), secret == null ? "" : new String(secret.reveal(), UTF_8));
        }
        return variables;
    }
}
