package dev.modus.internal.backend;

import dev.modus.build.BuildRequest;
import dev.modus.internal.util.Text;
import dev.modus.plan.Mount;
import dev.modus.plan.Step;
import dev.modus.source.Diagnostic;

/** Finds the secrets that a run needs and a request does not give. */
public final class MissingSecrets {
    private MissingSecrets() {}

    /** Whether a mount is of a required secret that was not given. Its id must hold no template. */
    public static boolean isMissing(Mount mount, BuildRequest request) {
        return isSecret(mount)
                && !mount.optionsOrDefaults().optional()
                && !request.secrets().containsKey(mount.source());
    }

    public static boolean isSecret(Mount mount) {
        return mount.kind() == Mount.Kind.SECRET || mount.kind() == Mount.Kind.SECRET_ENV;
    }

    public static Diagnostic error(Step run, Mount secret) {
        String id = secret.source();
        return Diagnostic.error(run.span(), "this step needs the secret " + Text.quote(id) + ", which was not given")
                .withHelp("pass --secret id=" + id + ",src=FILE or --secret id=" + id + ",env=NAME");
    }
}
