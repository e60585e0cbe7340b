package dev.modus.internal.backend.buildkit.llb;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.modus.internal.backend.buildkit.wire.Llb.SourceOp;
import dev.modus.internal.util.Text;
import dev.modus.plan.Download;
import dev.modus.plan.Git;
import dev.modus.plan.Step;
import dev.modus.source.Diagnostic;
import dev.modus.source.ModusException;
import java.util.Base64;
import java.util.Map;
import java.util.Objects;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Describes downloads and git checkouts to the engine, which fetches them itself. */
public final class RemoteSources {
    private static final Pattern LOGIN = Pattern.compile("(?is)(https?://)([^/?#]+)@(.*)");
    private static final Pattern GIT_URL = Pattern.compile("(https?|git|ssh)://(?:[^/]*@)?([^/]+)(/.*)?");
    private static final Pattern SCP_FORM = Pattern.compile("[\\w.-]+@([\\w.-]+):/?(.*)");

    /** Keeps credentials out of ops, since an engine repeats an op's URL in its errors, its cache and {@code .git}. */
    public interface Logins {
        /** Serves the value of an Authorization header as a secret, and gives its id. It is null if we serve no secrets. */
        @Nullable
        String serve(String header);
    }

    private RemoteSources() {}

    /** Whether the engine needs the client's SSH agent to fetch a repository. */
    public static boolean usesSsh(Git git) {
        return git.url().startsWith("ssh://") || SCP_FORM.matcher(git.url()).matches();
    }

    /** The checkout of a git step, but with {@code .git}, which tells its commit. It belongs to no step. */
    public static LlbOutput withGitDirectory(LlbGraph graph, Step step, LlbCompiler.Setup setup) {
        Git git = (Git) step.action();
        return graph.addSource(git(step, new Git(git.url(), git.ref(), true), setup), "find the commit of " + git);
    }

    static SourceOp.Builder download(Download download, LlbCompiler.Setup setup) {
        String login = setup.has(LlbFeature.HTTP_LOGIN) ? serveLogin(download.url(), setup) : null;
        SourceOp.Builder source =
                SourceOp.newBuilder().setIdentifier(login == null ? download.url() : withoutLogin(download.url()));
        if (login != null) {
            source.putAttrs("http.authheadersecret", login);
        }
        if (download.checksum() != null) {
            source.putAttrs("http.checksum", download.checksum());
        }
        return source.putAttrs("http.filename", download.fileName());
    }

    static SourceOp.Builder git(Step step, Git git, LlbCompiler.Setup setup) {
        String login = serveLogin(git.url(), setup);
        String url = login == null ? git.url() : withoutLogin(git.url());
        SortedMap<String, String> attributes = new TreeMap<>(Map.of("git.fullurl", url));
        attributes.put("git.authheadersecret", login == null ? "GIT_AUTH_HEADER" : login);
        if (login == null) {
            attributes.put("git.authtokensecret", "GIT_AUTH_TOKEN");
        }
        if (usesSsh(git)) {
            attributes.put("git.mountsshsock", "default");
        }
        if (git.keepGitDir()) {
            attributes.put("git.keepgitdir", "true");
            if (LOGIN.matcher(url).matches()) {
                LlbFeature.GIT_HIDDEN_LOGIN.require(setup.features(), step);
            }
        }
        return SourceOp.newBuilder()
                .setIdentifier("git://" + repository(step, git.url()) + fragment(step, git, setup))
                .putAllAttrs(attributes);
    }

    /** The host and the path, which are the same by any protocol. */
    private static String repository(Step step, String url) {
        Matcher full = GIT_URL.matcher(url);
        Matcher scp = SCP_FORM.matcher(url);
        if (!url.contains("#") && full.matches()) {
            return full.group(2) + Objects.requireNonNullElse(full.group(3), "/");
        } else if (!url.contains("#") && scp.matches()) {
            return scp.group(1) + "/" + scp.group(2);
        }
        throw new ModusException(
                Diagnostic.error(step.span(), "BuildKit cannot fetch a repository from this address")
                        .withHelp(
                                "write one like https://HOST/PATH, git://HOST/PATH, ssh://HOST/PATH or git@HOST:PATH, with no #"));
    }

    private static String fragment(Step step, Git git, LlbCompiler.Setup setup) {
        if (git.ref().contains(":")) {
            // The engine would take what follows for a folder.
            throw new ModusException(Diagnostic.error(step.span(), "a git ref cannot hold a colon")
                    .withHelp("to get one folder of the repository, name it as the source of the copy"));
        } else if (!git.ref().isEmpty()) {
            return "#" + git.ref().replace("%", "%25");
        } else if (git.keepGitDir()) {
            LlbFeature.GIT_DEFAULT_BRANCH.require(setup.features(), step);
        }
        // Without a ref, an old engine would fetch `master`.
        return setup.has(LlbFeature.GIT_DEFAULT_BRANCH) ? "" : "#HEAD";
    }

    private static @Nullable String serveLogin(String url, LlbCompiler.Setup setup) {
        Matcher parts = LOGIN.matcher(url);
        if (!parts.matches()) {
            return null;
        }
        String login = Text.percentDecoded(parts.group(2)) + (parts.group(2).contains(":") ? "" : ":");
        return setup.logins().serve("Basic " + Base64.getEncoder().encodeToString(login.getBytes(UTF_8)));
    }

    private static String withoutLogin(String url) {
        return LOGIN.matcher(url).replaceFirst("$1$3");
    }
}
