package dev.modus.internal.image.config;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.modus.internal.image.oci.Json;
import dev.modus.internal.step.ResolvedRun;
import dev.modus.internal.step.RunDefaults;
import dev.modus.plan.Image;
import dev.modus.plan.Platform;
import dev.modus.plan.Run;
import dev.modus.plan.Setting;
import dev.modus.plan.Step;
import dev.modus.source.Diagnostic;
import dev.modus.source.ModusException;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * An image's config, immutable. Keys that Modus does not know are carried through, and the same steps on the same base
 * give the same bytes. Configs share their JSON nodes, which is safe because none is changed once it is made.
 */
public final class ImageConfig {
    /** The comment of each entry that Modus adds to a history. */
    public static final String HISTORY_COMMENT = "modus";

    /** Facts about how the base was made, which are not true of an image built on it. */
    private static final List<String> NOT_INHERITED = List.of(
            "created",
            "container",
            "container_config",
            "docker_version",
            "moby.buildkit.cache.v0",
            "moby.buildkit.buildinfo.v1");

    private final ObjectNode document;
    private final ObjectNode settings;
    private final Map<String, String> annotations;
    private final List<String> shell;
    private final History history;
    private final @Nullable Instant created;

    private ImageConfig(
            ObjectNode document,
            ObjectNode settings,
            Map<String, String> annotations,
            List<String> shell,
            History history,
            @Nullable Instant created) {
        this.document = document;
        this.settings = settings;
        this.annotations = annotations;
        this.shell = shell;
        this.history = history;
        this.created = created;
    }

    /** The empty image. As in a Dockerfile, it has the default PATH and starts at the root. */
    public static ImageConfig scratch(Platform platform) {
        ObjectNode document =
                Json.object().put("architecture", platform.architecture()).put("os", platform.os());
        if (!platform.variant().isEmpty()) {
            document.put("variant", platform.variant());
        }
        document.putObject("config").put("WorkingDir", "/");
        return inherit(document);
    }

    /**
     * The config to build on, from the JSON of a base. As in a Dockerfile, one that has no PATH gets the default.
     *
     * @param base names the image, should its config be damaged
     */
    public static ImageConfig parse(byte[] json, String base) {
        return inherit(ConfigKeys.respelt(Json.parseObject(json, "the config of " + base)));
    }

    private static ImageConfig inherit(ObjectNode document) {
        document.remove(NOT_INHERITED);
        ObjectNode settings = Json.withKeys(document.path("config"));
        // The document keeps the base's own settings for triggers(), and toJson replaces them. An empty list stays, so
        // that images keep their digests.
        if (!settings.path("OnBuild").isEmpty()) {
            settings.remove("OnBuild");
        }
        // The fingerprint of a base says nothing of an image that is built on it.
        if (settings.path("Labels") instanceof ObjectNode labels) {
            labels.remove(Image.FINGERPRINT_LABEL);
        }
        int layers = document.path("rootfs").path("diff_ids").size();
        return new ImageConfig(
                document,
                ConfigChanges.withPath(settings),
                Map.of(),
                RunDefaults.DEFAULT_SHELL,
                History.of(document.path("history"), layers),
                null);
    }

    /** The config once a step other than a {@code from} is done: its setting applied or its layer noted in the history. */
    public ImageConfig after(Step step) {
        if (step.action() instanceof Setting setting) {
            return with(setting);
        }
        return new ImageConfig(document, settings, annotations, shell, history.plus(step.action()), created);
    }

    public ImageConfig with(Setting setting) {
        ObjectNode changed = ConfigChanges.apply(setting, settings);
        Setting.Kind kind = setting.kind();
        return new ImageConfig(
                kind == Setting.Kind.AUTHOR
                        ? Json.object()
                                .<ObjectNode>setAll(document)
                                .put("author", setting.values().get(0))
                        : document,
                changed,
                kind == Setting.Kind.ANNOTATION
                        ? annotated(setting.values().get(0), setting.values().get(1))
                        : annotations,
                kind == Setting.Kind.SHELL || kind == Setting.Kind.INHERIT_SHELL ? ConfigChanges.shell(changed) : shell,
                history.plus(setting),
                created);
    }

    private Map<String, String> annotated(String key, String value) {
        Map<String, String> all = new TreeMap<>(annotations);
        all.put(key, value);
        return Collections.unmodifiableMap(all);
    }

    /** What {@code set_annotation} has given. These belong in the image's manifest, and are not in {@link #toJson}. */
    public Map<String, String> annotations() {
        return annotations;
    }

    /** Dates the image and each step since the base. Without this, or with null, the JSON holds no new time. */
    public ImageConfig createdAt(@Nullable Instant time) {
        return new ImageConfig(document, settings, annotations, shell, history, time);
    }

    /** The same image under the name of another platform. */
    public ImageConfig withPlatform(Platform platform) {
        ObjectNode changed = Json.object().setAll(document);
        changed.put("architecture", platform.architecture())
                .put("os", platform.os())
                .remove("variant");
        if (!platform.variant().isEmpty()) {
            changed.put("variant", platform.variant());
        }
        return new ImageConfig(changed, settings, annotations, shell, history, created);
    }

    /** Sets the digests of all the uncompressed layers. BuildKit does this itself. */
    public ImageConfig withDiffIds(List<String> diffIds) {
        ObjectNode changed = Json.object().setAll(document);
        changed.putObject("rootfs").put("type", "layers").set("diff_ids", Json.array(diffIds));
        return new ImageConfig(changed, settings, annotations, shell, history, created);
    }

    /** The base's, unless they were set since. */
    public List<String> diffIds() {
        return Json.strings(document.path("rootfs").path("diff_ids"));
    }

    public Platform platform() {
        return Platform.of(
                document.path("os").asText(),
                document.path("architecture").asText(),
                document.path("variant").asText(""));
    }

    /** The base's {@code ONBUILD} instructions. Modus does not run them, and does not pass them on to its images. */
    public List<String> triggers() {
        return Json.strings(document.path("config").path("OnBuild"));
    }

    public Map<String, String> labels() {
        return Json.stringMap(settings.path("Labels"));
    }

    /** The image's variables, each as {@code NAME=value}. */
    public List<String> environment() {
        return Json.strings(settings.path("Env"));
    }

    /** The working directory, clean and absolute. */
    public String workdir() {
        return ConfigChanges.workdir(settings);
    }

    /** The image's user as written; empty for root. */
    public String user() {
        return settings.path("User").asText("");
    }

    /** The words that come before a run's command. A base's shell counts only after {@code inherit_shell}. */
    public List<String> shell() {
        return shell;
    }

    /** What this image gives to the runs on it. */
    public RunDefaults runDefaults() {
        return new RunDefaults(workdir(), user(), shell, environment());
    }

    /** A run as it must be started on this image. */
    public ResolvedRun resolve(Run run) {
        return new ResolvedRun(run.words().isEmpty() ? withOwnCommand(run) : run, runDefaults());
    }

    private Run withOwnCommand(Run run) {
        List<String> words = new ArrayList<>(Json.strings(settings.path("Entrypoint")));
        words.addAll(Json.strings(settings.path("Cmd")));
        if (words.isEmpty()) {
            throw new ModusException(
                    Diagnostic.error(null, "the SBOM scanner's image has neither an entrypoint nor a command"));
        }
        return new Run(run.form(), words, run.workdir(), run.env(), run.sandbox(), run.caching());
    }

    public byte[] toJson() {
        ObjectNode json = Json.object().setAll(document);
        if (created != null) {
            json.put("created", created.toString());
        }
        json.set("config", settings);
        ArrayNode entries = history.toJson(created);
        if (!entries.isEmpty()) {
            json.set("history", entries);
        }
        return Json.bytes(json);
    }
}
