package dev.modus.internal.transport.engine;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.modus.build.ProgressListener;
import dev.modus.build.StoredImage;
import dev.modus.build.Task;
import dev.modus.internal.concurrent.Tasks;
import dev.modus.internal.image.oci.Descriptor;
import dev.modus.internal.image.oci.Digest;
import dev.modus.internal.image.oci.ImageArchive;
import dev.modus.internal.image.oci.Json;
import dev.modus.internal.image.oci.OciLayout;
import dev.modus.internal.image.oci.TempLayout;
import dev.modus.internal.transport.net.HttpRequest;
import dev.modus.internal.transport.net.HttpResponse;
import dev.modus.internal.transport.registry.Credentials;
import dev.modus.internal.transport.registry.RegistrySettings;
import dev.modus.plan.Image;
import dev.modus.plan.ImageReference;
import dev.modus.plan.Platform;
import dev.modus.source.Diagnostic;
import dev.modus.source.ModusException;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Base64;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/** The images in a Docker engine's store. */
public final class EngineImages {
    private final Engine engine;
    private final Credentials credentials;
    private final EngineTransfer transfers;

    public EngineImages(Engine engine) {
        this.engine = engine;
        this.credentials = Credentials.of(engine.environment());
        // Modus's own registry client tries a stalled transfer twice, so the engine gets twice the timeout.
        this.transfers = new EngineTransfer(
                engine, new RegistrySettings(engine.environment()).timeout().multipliedBy(2));
    }

    /** Lists the images that carry Modus's label and have a tag. */
    public List<StoredImage> list() {
        return withLabel(Image.LITERAL_LABEL, false).stream()
                .filter(image -> !image.tags().isEmpty())
                .map(image -> new StoredImage(image.label(Image.LITERAL_LABEL), image.id(), image.tags(), image.size()))
                .toList();
    }

    /** Lists the images that carry a label. With {@code all}, intermediate images are included. */
    public List<ImageSummary> withLabel(String label, boolean all) {
        ObjectNode filters = Json.object();
        filters.set("label", Json.array(List.of(label)));
        HttpRequest request = engine.request("GET", all ? "/images/json?all=1" : "/images/json")
                .query("filters", new String(Json.bytes(filters), UTF_8));
        List<ImageSummary> images = new ArrayList<>();
        engine.call("list images", request).forEach(image -> images.add(ImageSummary.parse(image)));
        return images;
    }

    /** Looks up an image by its name or id. The result is empty if the engine has no such image. */
    public Optional<ImageDetails> inspect(String image) {
        return inspect(image, inspectRequest(image));
    }

    /**
     * As {@link #inspect}, with what the containerd store knows of the image's manifests. That came with API 1.48, so the
     * path names no version, and the engine answers in its newest.
     */
    public Optional<ImageDetails> inspectWithManifests(String image) {
        return inspect(image, HttpRequest.of("GET", "/images/" + image + "/json?manifests=1"));
    }

    private Optional<ImageDetails> inspect(String image, HttpRequest request) {
        try {
            return Optional.of(ImageDetails.parse(engine.call(request)));
        } catch (IOException e) {
            if (e instanceof EngineError refusal && refusal.isNotFound()) {
                return Optional.empty();
            }
            throw engine.fault("inspect " + image, e);
        }
    }

    /** Has the engine ask a registry for the digest that a name stands for. Nothing is pulled. */
    public String digestInRegistry(ImageReference image) {
        try {
            HttpRequest request = engine.request("GET", "/distribution/" + image + "/json");
            return Digest.parse(engine.call(withCredentials(request, image))
                            .path("Descriptor")
                            .path("digest")
                            .asText())
                    .toString();
        } catch (IOException e) {
            throw transferFault("look up", image, e);
        }
    }

    /** Returns the comment of the newest entry in an image's history. */
    public String lastComment(String id) {
        return engine.call("read the history of " + id, engine.request("GET", "/images/" + id + "/history"))
                .path(0)
                .path("Comment")
                .asText();
    }

    /** Removes an image, and keeps its parents. */
    public void remove(String id) {
        engine.call("remove an intermediate image", engine.request("DELETE", "/images/" + id + "?noprune=1"));
    }

    /** Gives an image one more name. */
    public void tag(String id, String name) {
        ImageReference reference = ImageReference.parse(name);
        engine.call(
                "tag " + name,
                engine.request("POST", "/images/" + id + "/tag")
                        .query("repo", reference.name())
                        .query("tag", String.valueOf(reference.tag())));
    }

    /** Removes a tag or a digest. The image goes too, unless it has a tag in another repository. */
    public void untag(String name) {
        engine.call("remove the name " + name, engine.request("DELETE", "/images/" + name + "?noprune=1"));
    }

    /**
     * Has the engine pull an image with the user's credentials, and reports that as a task. An image that has no index
     * is pulled whatever its platform.
     *
     * @return the digest that the name stands for in the registry, if the engine told it
     */
    public Optional<String> pull(ImageReference image, Platform platform, ProgressListener progress)
            throws InterruptedException {
        HttpRequest request = engine.request("POST", "/images/create")
                .query("fromImage", image.name())
                .query("tag", String.valueOf(image.digest() == null ? image.tag() : image.digest()))
                .query("platform", platform.toString());
        List<String> summary = Tasks.run(progress, "pull " + image, task -> {
            try {
                return transfers.follow(withCredentials(request, image), task, progress);
            } catch (IOException e) {
                // The engine reports another platform as an error, but only after it has stored the image.
                if (e instanceof EngineError && mentions(e, "was found but")) {
                    return List.of();
                }
                throw transferFault("pull", image, e);
            }
        });
        return summary.stream()
                .filter(line -> line.startsWith("Digest: "))
                .map(line -> line.substring("Digest: ".length()))
                .findFirst();
    }

    /** Has the engine push the image of that name. Gives its digest there; empty if the engine cannot reach the registry. */
    public Optional<String> push(ImageReference image, Task task, ProgressListener progress) {
        HttpRequest request =
                engine.request("POST", "/images/" + image.name() + "/push").query("tag", String.valueOf(image.tag()));
        try {
            String summary = String.join("\n", transfers.follow(withCredentials(request, image), task, progress));
            Matcher digest = Pattern.compile("digest: (sha256:[0-9a-f]{64})").matcher(summary);
            if (!digest.find()) {
                throw new EngineError("the engine ended the push without a digest");
            }
            return Optional.of(digest.group(1));
        } catch (IOException e) {
            if (e instanceof EngineError && mentions(e, "dial tcp", "http response to https client", "x509:")) {
                return Optional.empty();
            }
            throw transferFault("push", image, e);
        }
    }

    /** Loads an archive that {@code docker load} takes. */
    public void load(HttpRequest.Content archive) {
        try {
            transfers.await(engine.request("POST", "/images/load?quiet=1").body("application/x-tar", -1, archive));
        } catch (IOException e) {
            throw engine.fault("load an image", e);
        }
    }

    /** Starts a {@code docker save}. The body of the response is the archive, and the caller closes the response. */
    public HttpResponse save(List<String> ids) throws IOException {
        String names =
                ids.stream().map(id -> HttpRequest.parameter("names", id)).collect(Collectors.joining("&"));
        return engine.requireSuccess(engine.request("GET", "/images/get?" + names), engine.whileAlive());
    }

    /** Copies images into a layout, and returns their manifests in no particular order. */
    public List<Descriptor> save(List<String> ids, OciLayout into) {
        try (HttpResponse response = save(ids)) {
            return ImageArchive.read(response.body(), into);
        } catch (IOException e) {
            Diagnostic fault = engine.fault("save images to " + into.root(), e)
                    .diagnostics()
                    .get(0);
            boolean diskFull = mentions(e, "no space", "quota") && !(e instanceof EngineError);
            throw new ModusException(fault.withHelp(diskFull ? TempLayout.HELP : null), e);
        }
    }

    /** The classic store refuses to save an image with no layers, so its config is put together again. */
    public byte[] layerlessConfig(String id) {
        JsonNode details = engine.call("inspect " + id, inspectRequest(id));
        ObjectNode config = Json.object()
                .put("architecture", details.path("Architecture").asText())
                .put("os", details.path("Os").asText());
        if (!details.path("Variant").asText("").isEmpty()) {
            config.set("variant", details.path("Variant"));
        }
        ObjectNode settings = config.putObject("config");
        for (Map.Entry<String, JsonNode> setting : details.path("Config").properties()) {
            // The engine pads its answer with the empty settings of a container.
            if (setting.getValue().isContainerNode()
                    || !List.of("", "false").contains(setting.getValue().asText(""))) {
                settings.set(setting.getKey(), setting.getValue());
            }
        }
        config.putObject("rootfs").put("type", "layers").putArray("diff_ids");
        return Json.bytes(config);
    }

    /** Whether the engine has the image, and the image has at least one layer. */
    public boolean hasLayers(String id) {
        return inspect(id).filter(image -> !image.diffIds().isEmpty()).isPresent();
    }

    private HttpRequest inspectRequest(String image) {
        return engine.request("GET", "/images/" + image + "/json");
    }

    private HttpRequest withCredentials(HttpRequest request, ImageReference image) {
        ObjectNode auth = Json.object();
        credentials.find(image.registry(), image.repository()).ifPresent(credential -> {
            auth.put("serveraddress", Credentials.serverAddress(image.registry()));
            if (credential.isIdentityToken()) {
                auth.put("identitytoken", credential.secret());
            } else {
                auth.put("username", credential.username()).put("password", credential.secret());
            }
        });
        return request.header("X-Registry-Auth", Base64.getUrlEncoder().encodeToString(Json.bytes(auth)));
    }

    private ModusException transferFault(String verb, ImageReference image, IOException cause) {
        Diagnostic fault = engine.fault(verb + " " + image, cause).diagnostics().get(0);
        if (cause instanceof EngineTransfer.Stall) {
            fault = fault.withHelp(RegistrySettings.STALL_HELP);
        } else if (mentions(cause, "unauthorized", "denied", "auth credentials", "authoriz", "authentication")) {
            fault = fault.withHelp(credentials.helpAfterRefusal(image.registry(), image.repository()));
        }
        return new ModusException(fault, cause);
    }

    /** Searches the text of an error, because the Engine API has no codes for a registry's errors. */
    private static boolean mentions(IOException fault, String... phrases) {
        String message = String.valueOf(fault.getMessage()).toLowerCase(Locale.ROOT);
        return List.of(phrases).stream().anyMatch(message::contains);
    }
}
