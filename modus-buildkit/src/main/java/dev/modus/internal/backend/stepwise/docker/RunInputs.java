package dev.modus.internal.backend.stepwise.docker;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.modus.build.BuildRequest;
import dev.modus.build.Secret;
import dev.modus.internal.backend.MissingSecrets;
import dev.modus.internal.backend.RunVariables;
import dev.modus.internal.step.ResolvedRun;
import dev.modus.internal.transport.engine.Engine;
import dev.modus.internal.util.Text;
import dev.modus.plan.Mount;
import dev.modus.plan.Run;
import dev.modus.plan.Step;
import dev.modus.source.Diagnostic;
import dev.modus.source.ModusException;
import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.util.List;

/** What a request gives to runs: secrets, and the SSH agent. */
final class RunInputs {
    private RunInputs() {}

    /** Whether an engine is on this machine, so that it can mount a socket of ours. */
    static boolean reachesAgent(Engine engine) {
        return engine.address().startsWith("unix://");
    }

    /** Throws if a run of the step asks for something that this builder cannot give it. */
    static void check(Step step, BuildRequest request, Engine engine) {
        for (Step part : step.parts()) {
            // An id that is still a template is checked once it has been expanded.
            if (part.action() instanceof Run run && part.expand() == null) {
                for (Mount mount : run.sandbox().mounts()) {
                    check(mount, part, request, engine);
                }
            }
        }
    }

    private static void check(Mount mount, Step run, BuildRequest request, Engine engine) {
        Secret secret = request.secrets().get(mount.source());

        if (mount.kind() == Mount.Kind.SSH && request.sshAgent() != null && !reachesAgent(engine)) {
            throw refusal(
                    run,
                    "this builder cannot do `with_ssh`: a remote engine cannot mount this machine's agent",
                    "use --backend buildkit");
        } else if (MissingSecrets.isMissing(mount, request)) {
            throw new ModusException(MissingSecrets.error(run, mount));
        } else if (mount.kind() == Mount.Kind.SECRET_ENV && secret != null && !isText(secret.reveal())) {
            throw refusal(
                    run,
                    "the secret " + Text.quote(mount.source())
                            + " cannot be a variable, because it has a zero byte or is not UTF-8",
                    "mount it as a file with `with_secret`");
        }
    }

    private static boolean isText(byte[] bytes) {
        try {
            return UTF_8.newDecoder().decode(ByteBuffer.wrap(bytes)).chars().noneMatch(each -> each == 0);
        } catch (CharacterCodingException e) {
            return false;
        }
    }

    private static ModusException refusal(Step run, String message, String help) {
        return new ModusException(Diagnostic.error(run.span(), message).withHelp(help));
    }

    /** All the variables of a run. */
    static List<String> environment(ResolvedRun run, BuildRequest request) {
        return RunVariables.of(run.environment(), run.run(), request);
    }
}
