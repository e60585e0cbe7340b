package dev.modus.internal.fingerprint;

import dev.modus.build.BuildRequest;
import dev.modus.build.ContextSource;
import dev.modus.internal.util.Text;
import dev.modus.plan.Base;
import dev.modus.plan.Download;
import dev.modus.plan.From;
import dev.modus.plan.Git;
import dev.modus.plan.ImageReference;
import dev.modus.plan.NamedContext;
import dev.modus.plan.Platform;
import dev.modus.plan.Step;
import dev.modus.source.Diagnostic;
import dev.modus.source.ModusException;
import java.util.List;
import java.util.Objects;

/** Computes the fingerprints of steps. A step's inputs must have theirs already. */
public final class StepHasher {
    private final BuildRequest request;
    private final Origins origins;
    private final LocalFiles files;

    public StepHasher(BuildRequest request, Origins origins, LocalFiles files) {
        this.request = request;
        this.origins = origins;
        this.files = files;
    }

    /**
     * Returns the fingerprint of a step of a plan for the given platform.
     *
     * @param inputs the digests of {@link Step#inputs}, in their order
     * @throws ModusException if its base cannot be looked up, or its files cannot be read
     */
    public StepFingerprint of(Step step, Platform platform, List<String> inputs) throws InterruptedException {
        if (step.action() instanceof Base base) {
            return base(step, base, Objects.requireNonNullElse(step.platform(), platform));
        }
        String action = ActionDigest.of(step);
        String options = step.runs().isEmpty() ? "" : RequestOptions.ofRuns(request);
        ReadFiles read = files.readBy(step);
        String digest = new Hasher()
                .add(action)
                .add(inputs)
                .add(options)
                .add(read.digest())
                .hex();
        return new StepFingerprint(step, digest, action, "", options, read);
    }

    private StepFingerprint base(Step step, Base base, Platform platform) throws InterruptedException {
        return switch (base.kind()) {
            case FROM -> image(step, ((From) base).reference(), ((From) base).inDockerfile(), platform);
            case DOWNLOAD -> download(step, (Download) base, platform);
            case GIT -> git(step, (Git) base, platform);
            case NAMED_CONTEXT -> context(step, (NamedContext) base, platform);
            case FOLDER -> directory(step, platform);
        };
    }

    private StepFingerprint image(Step step, String reference, boolean inDockerfile, Platform platform)
            throws InterruptedException {
        if (reference.equals("scratch")) {
            return base(step, platform, reference, "", List.of(reference));
        }
        ImageReference name = ImageReference.parse(reference);
        String origin = name.digest() != null ? name.digest() : origins.image(name, platform);
        String written = name.name() + ":" + Objects.requireNonNullElse(name.tag(), "latest");
        return base(step, platform, written, origin, List.of(inDockerfile ? "FROM" : "from"));
    }

    private static StepFingerprint download(Step step, Download download, Platform platform) {
        String url = Text.withoutCredentials(download.url());
        String checksum = download.checksum();
        return checksum == null
                ? base(step, platform, url, "", List.of("download", url))
                : base(step, platform, url, checksum, List.of("download", download.fileName()));
    }

    /** A {@code .git} directory holds the address and the ref, and the files alone do not. */
    private StepFingerprint git(Step step, Git git, Platform platform) throws InterruptedException {
        List<String> shape = git.keepGitDir() ? List.of("git", git.args().get(0), git.ref()) : List.of("git");
        return base(step, platform, git.args().get(0), origins.commit(git), shape);
    }

    private StepFingerprint context(Step step, NamedContext named, Platform platform) throws InterruptedException {
        ContextSource source = request.contexts().get(named.name());
        if (source == null) {
            throw new ModusException(
                    Diagnostic.error(step.span(), "there is no context named " + Text.quote(named.name()))
                            .withHelp("pass --build-context " + named.name() + "=DIR"));
        }
        return source instanceof ContextSource.ImageName image
                ? image(step, image.reference(), false, platform)
                : directory(step, platform);
    }

    private static StepFingerprint directory(Step step, Platform platform) {
        return base(step, platform, step.toString(), "", List.of("directory"));
    }

    /** {@code shape} is whatever decides the base beside its origin and its platform. */
    private static StepFingerprint base(Step step, Platform platform, String name, String origin, List<String> shape) {
        String digest =
                new Hasher().add(shape).add(origin).add(platform.toString()).hex();
        String action =
                new Hasher().add(shape).add(name).add(platform.toString()).hex();
        return new StepFingerprint(step, digest, action, origin, "", ReadFiles.NONE);
    }
}
