package dev.modus.internal.backend.buildkit.frontend;

import dev.modus.internal.backend.BaseCheck;
import dev.modus.internal.backend.PinnedAnswers;
import dev.modus.internal.backend.buildkit.gateway.Capabilities;
import dev.modus.internal.backend.buildkit.gateway.EngineText;
import dev.modus.internal.backend.buildkit.gateway.Gateway;
import dev.modus.internal.backend.buildkit.gateway.OwnerCheck;
import dev.modus.internal.backend.buildkit.gateway.Results;
import dev.modus.internal.backend.buildkit.llb.BaseImage;
import dev.modus.internal.backend.buildkit.llb.ExpandedPlan;
import dev.modus.internal.backend.buildkit.llb.ImageState;
import dev.modus.internal.backend.buildkit.llb.LlbCompiler;
import dev.modus.internal.backend.buildkit.llb.LlbGraph;
import dev.modus.internal.backend.buildkit.llb.LlbOutput;
import dev.modus.internal.backend.buildkit.llb.LocalFolder;
import dev.modus.internal.backend.buildkit.llb.LocalRead;
import dev.modus.internal.backend.buildkit.llb.NamedOwner;
import dev.modus.internal.backend.buildkit.llb.RunOptions;
import dev.modus.internal.backend.buildkit.llb.UnpackCheck;
import dev.modus.internal.backend.buildkit.rpc.SocketChannels;
import dev.modus.internal.backend.buildkit.wire.GatewayApi.Ref;
import dev.modus.internal.backend.buildkit.wire.GatewayApi.Result;
import dev.modus.internal.image.config.ImageConfig;
import dev.modus.internal.step.IgnoredOptions;
import dev.modus.internal.transport.net.IdleTimeout;
import dev.modus.internal.transport.net.Sockets;
import dev.modus.plan.Folder;
import dev.modus.plan.From;
import dev.modus.plan.Image;
import dev.modus.plan.NamedContext;
import dev.modus.plan.Plan;
import dev.modus.plan.Platform;
import dev.modus.plan.Step;
import dev.modus.source.Diagnostic;
import dev.modus.source.FileOpener;
import dev.modus.source.ModusException;
import io.grpc.ManagedChannel;
import io.grpc.StatusRuntimeException;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.UnaryOperator;

/** The frontend that an engine starts for a file with a {@code # syntax=} line. */
public final class Frontend {
    /** The variable that the engine sets for a frontend. */
    public static final String SESSION_VARIABLE = "BUILDKIT_SESSION_ID";

    private static final int ANSWERS_SHOWN = 5;

    /** Turns a Modusfile into plans. The caller provides it, because this module does not depend on the language. */
    public interface Planner {
        /**
         * Returns one plan for each platform. It fails if a platform has no answer, because Docker expects them all.
         *
         * @param files reads in the Modusfile's folder
         * @param context reads in the build context, whatever its {@code .dockerignore} says
         */
        Planned plan(String modusfile, FileOpener files, FileOpener context, String query, List<Platform> platforms);
    }

    /**
     * The plans, with the pins of a lock file in them.
     *
     * @param pin gives the reference to use for the image of a named context
     */
    public record Planned(List<Plan> plans, UnaryOperator<String> pin, List<Diagnostic> warnings) {}

    private final Gateway gateway;
    private final FrontendOptions options;
    private final String session;
    private final LlbGraph graph;
    private final ClientFiles files;
    private final NamedContexts contexts;
    private final boolean classicStore;

    private Frontend(Gateway gateway, Map<String, String> environment) {
        this.gateway = gateway;
        this.options = new FrontendOptions(environment);
        this.session = environment.getOrDefault(SESSION_VARIABLE, "");
        this.graph = new LlbGraph(options.noCache());
        this.files = new ClientFiles(gateway, graph, directory -> options.sessionOf(directory, session));
        this.contexts = new NamedContexts(options);
        // The variable holds the worker's labels, and only Docker's classic store has none for a snapshotter.
        this.classicStore = !environment.getOrDefault("BUILDKIT_WORKERS", "").contains("worker.snapshotter");
    }

    /** Speaks to the engine over this process's standard streams, and tells it of any fault in the file or the build. */
    public static void serve(Map<String, String> environment, InputStream in, OutputStream out, Planner planner)
            throws IOException {
        ManagedChannel channel =
                SocketChannels.over(Sockets.relayed(in::transferTo, out, () -> {}, IdleTimeout.ENDLESS));
        Gateway gateway = new Gateway(channel);
        try {
            gateway.succeed(new Frontend(gateway, environment).build(planner));
        } catch (ModusException e) {
            gateway.fail("\n" + e.getMessage());
        } catch (StatusRuntimeException e) {
            gateway.fail(EngineText.of(e));
        } finally {
            channel.shutdownNow();
        }
    }

    private Result build(Planner planner) {
        Planned planned = planner.plan(
                options.modusfile(),
                files.opener(options.modusfileDirectory(), "the Modusfile's folder"),
                files.opener(options.contextDirectory(), "the build context"),
                options.query(),
                options.platforms());
        List<Plan> plans = planned.plans();
        requireOneAnswer(plans);
        planned.warnings().forEach(this::warn);
        List<ExpandedPlan> expanded = plans.stream()
                .map(plan -> new ExpandedPlan(plan, bases(plan, planned.pin()), this::warn, Frontend::refuse))
                .toList();
        contexts.unused().forEach(this::warn);
        Capabilities capabilities = gateway.capabilities();
        LlbCompiler.Setup setup = setup(expanded, capabilities);
        List<Results.Image> images =
                expanded.stream().map(plan -> image(plan, setup)).toList();
        boolean annotates = !classicStore && capabilities.annotates();
        if (images.stream()
                .anyMatch(image ->
                        !Results.droppedAnnotations(image.config(), annotates).isEmpty())) {
            warn(Diagnostic.warning(
                    null, "this engine drops annotations of the image; `modus build --push` keeps them"));
        }
        return options.platforms().size() == 1 ? Results.of(images.get(0)) : Results.of(images);
    }

    private static void refuse(Step step, ModusException refusal) {
        throw refusal;
    }

    private LlbCompiler.Setup setup(List<ExpandedPlan> plans, Capabilities capabilities) {

        return new LlbCompiler.Setup(
                LocalRead.trees(plans, this::load),
                // Only Docker's client serves secrets, so a login stays in its URL, as it does for a Dockerfile.
                header -> null,
                new RunOptions(options.network(), options.hosts(), options.proxies(), capabilities.removesMountStubs()),
                capabilities.features(),
                session);
    }

    private LlbOutput load(LocalFolder folder, Collection<String> sources) {
        if (folder.base() instanceof Folder inContext) {
            return files.folder(options.contextDirectory(), inContext, sources);
        }
        return files.directory(
                folder.base() instanceof NamedContext named ? contexts.directory(named) : options.contextDirectory(),
                sources);
    }

    private static void requireOneAnswer(List<Plan> plans) {
        List<String> answers = plans.stream()
                .flatMap(plan -> plan.images().stream())
                .map(Image::literal)
                .distinct()
                .toList();
        if (answers.size() > 1) {
            String shown = String.join(", ", answers.subList(0, Math.min(ANSWERS_SHOWN, answers.size())));
            throw new ModusException(Diagnostic.error(
                            null, "the query has " + answers.size() + " answers, and `docker build` makes one image")
                    .withNote("among them: " + shown)
                    .withHelp("give one of them as --target, or build them all with `modus build`"));
        }
    }

    private Results.Image image(ExpandedPlan plan, LlbCompiler.Setup setup) {
        PinnedAnswers.warnings(plan.plan(), options.explicitPlatforms()).forEach(this::warn);
        IgnoredOptions.warnings(plan.plan()).forEach(this::warn);
        new UnpackCheck(plan, setup.features()).run(null, this::warn, Frontend::refuse);
        LlbCompiler compiler = new LlbCompiler(graph, plan, setup, Frontend::refuse);
        Image answer = plan.plan().images().get(0);
        ImageState image = compiler.image(answer.step());
        Ref ref = image.files() == null ? Ref.getDefaultInstance() : declare(image.files());
        OwnerCheck owners = new OwnerCheck(gateway, this::declare);
        for (NamedOwner copy : compiler.namedOwners()) {
            owners.fault(copy).ifPresent(fault -> {
                throw new ModusException(Diagnostic.error(copy.copy().span(), fault));
            });
        }
        Platform platform = plan.plan().platform();
        ImageConfig config = PinnedAnswers.labelled(image.config(), answer, platform, options.explicitPlatforms());
        return new Results.Image(ref, options.decorate(config.with(answer.label())), platform);
    }

    private void warn(Diagnostic warning) {
        gateway.build(graph.definition(LlbCompiler.warning(graph, warning)), List.of());
    }

    private Ref declare(LlbOutput tree) {
        return gateway.declare(graph.definition(tree), options.cacheImports());
    }

    private Map<Step, BaseImage> bases(Plan plan, UnaryOperator<String> pin) {
        Map<Step, BaseImage> bases = new HashMap<>();
        for (Step step : plan.steps()) {
            String reference = step.action() instanceof NamedContext context
                    ? contexts.image(step, context)
                    : step.action() instanceof From from ? from.reference() : null;
            if (reference != null) {
                bases.put(
                        step,
                        base(step, pin.apply(reference), Objects.requireNonNullElse(step.platform(), plan.platform())));
            }
        }
        return bases;
    }

    private BaseImage base(Step step, String reference, Platform platform) {
        try {
            BaseImage base = gateway.resolve(reference, platform, options.pull(), classicStore);
            BaseCheck.check(step, base.config(), platform, Platform.host(), this::warn);
            return base;
        } catch (StatusRuntimeException e) {
            throw new ModusException(Diagnostic.error(step.span(), EngineText.of(e)), e);
        }
    }
}
