package dev.modus.internal.backend.buildkit;

import com.google.protobuf.InvalidProtocolBufferException;
import dev.modus.build.BuildRequest;
import dev.modus.build.FailedRun;
import dev.modus.internal.backend.RunVariables;
import dev.modus.internal.backend.StepShell;
import dev.modus.internal.backend.buildkit.gateway.SolveError;
import dev.modus.internal.backend.buildkit.llb.LlbCompiler;
import dev.modus.internal.backend.buildkit.llb.LlbVertex;
import dev.modus.internal.backend.buildkit.wire.Llb;
import dev.modus.internal.backend.buildkit.wire.Llb.Op;
import dev.modus.internal.step.ResolvedRun;
import dev.modus.internal.step.Variables;
import dev.modus.plan.Run;
import dev.modus.plan.Step;
import dev.modus.source.Diagnostic;
import dev.modus.source.ModusException;
import io.grpc.StatusRuntimeException;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Consumer;

/** Finds the run that a failed call is about, and hands it to the request's receiver, once for each op. */
final class BuildKitFailedRuns {
    private final BuildKitConnection connection;
    private final BuildSession buildSession;
    private final BuildRequest request;
    private final Set<LlbVertex> offered = ConcurrentHashMap.newKeySet();

    /** Throws if the request asks for failed runs, and the engine cannot give them. */
    BuildKitFailedRuns(BuildKitConnection connection, BuildSession buildSession, BuildRequest request) {
        this.connection = connection;
        this.buildSession = buildSession;
        this.request = request;
        if (request.onFailedRun() != null && !buildSession.gateway().sendsErrorDetails()) {
            throw new ModusException(Diagnostic.error(
                            null,
                            "this builder cannot do --shell-on-failure: it does not say where a failed step's files are")
                    .withNote("the builder is " + connection.name())
                    .withHelp("use --backend docker, or a newer Docker"));
        }
    }

    /** {@code failures} are those among the steps that the call asked for. The call's error is about one of them. */
    void offer(StatusRuntimeException call, List<StatusReader.Failure> failures, LlbCompiler compiler) {
        Consumer<FailedRun> receiver = request.onFailedRun();
        if (receiver == null) {
            return;
        }
        SolveError error = SolveError.of(call);
        LlbVertex named = buildSession.graph().find(error.digest(), error.name());
        for (StatusReader.Failure failure : failures) {
            LlbVertex vertex = failure.vertex();
            boolean isMeant = named == null ? failures.size() == 1 : vertex.equals(named);
            Op op = parse(vertex);
            if (isMeant
                    && !failure.step().runs().isEmpty()
                    && op.hasExec()
                    && op.getExec().getMountsCount() == error.mountIds().size()
                    && offered.add(vertex)) {
                StepShell shell = shell(failure, op.getExec(), compiler);
                receiver.accept(
                        new BuildKitFailedRun(connection, buildSession, failure.step(), op, error.mountIds(), shell));
            }
        }
    }

    private static Op parse(LlbVertex vertex) {
        try {
            return Op.parseFrom(vertex.op());
        } catch (InvalidProtocolBufferException e) {
            throw new IllegalStateException("we wrote this op ourselves", e);
        }
    }

    /** The op of a merge has only what its runs have in common. The script sets each one's variables and directory. */
    private StepShell shell(StatusReader.Failure failure, Llb.ExecOp exec, LlbCompiler compiler) {
        Run run = failure.step().runs().get(0);
        Llb.Meta meta = exec.getMeta();
        List<String> variables = new ArrayList<>(meta.getEnvList());
        run.env().forEach((name, value) -> Variables.put(variables, name, value));
        List<String> environment = RunVariables.of(variables, run, request);
        List<String> caches = exec.getMountsList().stream()
                .filter(BuildKitFailedRun::isWritableCache)
                .map(Llb.Mount::getDest)
                .toList();
        // A part of a merge on the empty image is an op of its own, and has no parent.
        Step parent = Objects.requireNonNull(failure.vertex().step()).parent();
        if (parent == null) {
            return new StepShell(meta.getArgs(0), environment, meta.getCwd(), meta.getUser(), caches);
        }
        ResolvedRun resolved = compiler.source(parent).config().resolve(run);
        return new StepShell(resolved.image().shell().get(0), environment, resolved.workdir(), meta.getUser(), caches);
    }
}
