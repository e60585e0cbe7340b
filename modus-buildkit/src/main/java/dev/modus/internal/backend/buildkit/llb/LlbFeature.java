package dev.modus.internal.backend.buildkit.llb;

import dev.modus.plan.Step;
import dev.modus.source.Diagnostic;
import dev.modus.source.ModusException;
import java.util.Set;

/**
 * What newer engines can do in an op. An older engine ignores the fields that it does not know, so we must not send them.
 * A feature that has no capability of its own goes by another from the same version or a later one.
 */
public enum LlbFeature {
    COPY_PATTERNS("file.copy.includeexcludepatterns", "`::exclude` or `::parents`", "Docker 23 or BuildKit 0.9"),
    REQUIRED_PATHS("file.copy.requiredpaths", "the check of a source of `::parents`", "Docker 29 or BuildKit 0.26"),
    SYMBOLIC_MODES("gc.freespacefilter", "a copy with a symbolic mode", "Docker 27.4 or BuildKit 0.17"),
    UNPACK_ZSTD("exec.secretenv", "`unpack` of a zstd archive", "Docker 23 or BuildKit 0.10"),
    UNPACK_OWNER("source.git.skipsubmodules", "`unpack` with `::chown`", "Docker 28.4 or BuildKit 0.24"),
    LINKED_LAYERS("mergeop", "linked layers", "Docker's containerd store or BuildKit 0.10"),
    SECRET_VARIABLES("exec.secretenv", "`with_secret_env`", "Docker 23 or BuildKit 0.10"),
    /** Docker 20.10 lets a run write through such a mount, into the files that other steps read. */
    READ_ONLY_BINDS("exec.secretenv", "a read-only `mount`", "Docker 23 or BuildKit 0.10"),
    TMPFS_SIZE("exec.mount.tmpfs.size", "a tmpfs with a size", "Docker 23 or BuildKit 0.10"),
    HTTP_LOGIN("source.http.auth", "a download whose login is a secret", "Docker 28.1 or BuildKit 0.21"),
    GIT_DEFAULT_BRANCH("source.git.subdir", "`keep-git-dir` without a ref", "Docker 23 or BuildKit 0.9"),
    GIT_HIDDEN_LOGIN(
            "exec.secretenv", "`keep-git-dir` without storing the URL's credentials", "Docker 23 or BuildKit 0.10");

    private final String capability;
    private final String words;
    private final String since;

    LlbFeature(String capability, String words, String since) {
        this.capability = capability;
        this.words = words;
        this.since = since;
    }

    /** The id that an engine lists if it has the feature. */
    public String capability() {
        return capability;
    }

    /** The warning for a step that may need this feature, which the engine lacks. */
    Diagnostic warning(Step step, String effect) {
        return Diagnostic.warning(step.span(), "this builder cannot do " + words + ", so " + effect)
                .withHelp("name the archive with its usual ending, or upgrade to " + since);
    }

    /** Refuses a step that needs this feature, unless it is among those of the engine. */
    void require(Set<LlbFeature> features, Step step) {
        if (!features.contains(this)) {
            throw new ModusException(
                    Diagnostic.error(step.span(), "this builder cannot do " + words + ": its BuildKit is too old")
                            .withHelp("upgrade to " + since));
        }
    }
}
