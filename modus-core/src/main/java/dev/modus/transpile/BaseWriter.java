package dev.modus.transpile;

import dev.modus.internal.util.ImagePaths;
import dev.modus.internal.util.Text;
import dev.modus.plan.Base;
import dev.modus.plan.Download;
import dev.modus.plan.Folder;
import dev.modus.plan.From;
import dev.modus.plan.Git;
import dev.modus.plan.NamedContext;
import dev.modus.plan.Plan;
import dev.modus.source.Diagnostic;
import dev.modus.source.Span;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Predicate;

/**
 * Starts the stage of each base.
 *
 * @param mayExist whether the build context may have a file
 */
record BaseWriter(Plan plan, Predicate<String> mayExist, Syntax syntax, Consumer<Diagnostic> warnings) {
    private static final String IGNORE_FILE = ".dockerignore";

    /** Docker takes a web address for a repository if, and only if, its path ends in {@code .git}. */
    private static final String WEB_REPOSITORY = "https?://[^/?#]*/[^?#]*\\.git([?#].*)?";

    Stage start(Base base, Span place) {
        return switch (base.kind()) {
            case FROM -> from((From) base, place);
            case DOWNLOAD -> download((Download) base, place);
            case GIT -> git((Git) base, place);
            case NAMED_CONTEXT -> context(((NamedContext) base).name(), place);
            case FOLDER -> folder((Folder) base, place);
        };
    }

    private Stage from(From from, Span place) {
        // Only a registry knows a base's triggers, so we go by the name that such images customarily have.
        if (!from.inDockerfile() && from.reference().contains("onbuild")) {
            warnings.accept(Diagnostic.warning(
                            place, "Docker runs the ONBUILD instructions of this base, and `modus build` does not")
                    .withHelp("use a base without them, and write the ones that you need as steps of the rule"));
        }
        if (from.onBuildPlatform()) {
            warnings.accept(Diagnostic.warning(
                            place,
                            "in the Dockerfile, `target_platform` is always " + plan.platform()
                                    + " and `build_platform` " + from.platform())
                    .withHelp("for another target, transpile again with --platform"));
            return new Stage("--platform=$BUILDPLATFORM " + from.reference());
        }
        return new Stage((from.platform() == null ? "" : "--platform=" + from.platform() + " ") + from.reference());
    }

    private Stage download(Download download, Span place) {
        if (download.url().matches(WEB_REPOSITORY)) {
            throw Quoting.unsupported(place, "a download whose name ends in .git");
        } else if (download.checksum() != null) {
            syntax.need(Syntax.Addition.CHECKSUM, place);
        }
        return add(checksumFlag(download), download.url(), place);
    }

    static String checksumFlag(Download download) {
        return download.checksum() == null ? "" : "--checksum=" + download.checksum() + " ";
    }

    private Stage git(Git git, Span place) {
        String url = git.url();
        if (url.matches(".*[?#].*")
                || !(url.matches(WEB_REPOSITORY) || url.matches("(git://|ssh://|[\\w-]+@[\\w.-]+:).+"))) {
            throw Quoting.unsupported(
                    place, "this repository", "Docker needs an SSH address, or a web address that ends in .git");
        }
        syntax.need(Syntax.Addition.GIT, place);
        return add(
                git.keepGitDir() ? "--keep-git-dir=true " : "",
                git.ref().isEmpty() ? url : url + "#" + git.ref(),
                place);
    }

    private Stage add(String flags, String url, Span place) {
        if (!Text.withoutCredentials(url).equals(url)) {
            warnings.accept(Diagnostic.warning(place, "the Dockerfile holds the credentials in this address")
                    .withHelp("keep the file, and the history of what it builds, as secret as they are"));
        }
        return new Stage("scratch").add("ADD " + flags + Quoting.paths(List.of(url, "/")));
    }

    private Stage context(String name, Span place) {
        boolean hidesImage = plan.steps().stream()
                .anyMatch(step -> step.action() instanceof From from
                        && List.of(name, name + ":latest").contains(from.reference()));
        if (hidesImage
                || !name.matches("[a-z0-9]+([._/-][a-z0-9]+)*")
                || List.of("scratch", "context").contains(name)) {
            throw Quoting.unsupported(
                    place,
                    "the context " + Text.quote(name),
                    "name it as an image is named, but like none that you use");
        }
        syntax.need(Syntax.Addition.NAMED_CONTEXT, place);
        warnings.accept(Diagnostic.warning(
                        place, "Docker pulls an image called " + name + " unless it is given this context")
                .withHelp("pass --build-context " + name + "=... to `docker build`, or here together with --bake"));
        return new Stage(name);
    }

    private Stage folder(Folder folder, Span place) {
        if (ImagePaths.hasWildcard(folder.path())) {
            throw Quoting.unsupported(place, "the folder " + Text.quote(folder.path()));
        }
        boolean sameRules = folder.path().equals(".") && folder.ignoreFile().equals(IGNORE_FILE);
        if (!sameRules && (mayExist.test(folder.ignoreFile()) || mayExist.test(IGNORE_FILE))) {
            warnings.accept(Diagnostic.warning(
                            place,
                            "in a Dockerfile, the context's .dockerignore applies to " + Text.quote(folder.path())
                                    + ", and not " + Text.quote(folder.ignoreFile()))
                    .withHelp("make the two hide the same files of that folder"));
        }
        return new Stage("scratch").add("COPY " + Quoting.paths(List.of(folder.path(), "/")));
    }
}
