package dev.modus.internal.backend;

import dev.modus.build.BuildRequest;
import dev.modus.internal.image.config.ImageConfig;
import dev.modus.plan.Image;
import dev.modus.plan.Plan;
import dev.modus.plan.Platform;
import dev.modus.plan.Setting;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * One answer on one platform.
 *
 * @param tags its names in the backend's store, as written. Empty when another platform of the answer takes them.
 */
public record Target(Plan plan, Image image, List<String> tags) {
    /**
     * Lists all targets of a request, plan by plan. A tag names one image, so only one platform of each answer gets the
     * tags: the backend's own if the answer exists on it, and otherwise the first.
     */
    public static List<Target> all(BuildRequest request, Platform own) {
        Map<String, Platform> tagged = new HashMap<>();
        for (Plan plan : request.plans()) {
            for (Image image : plan.images()) {
                tagged.merge(image.literal(), plan.platform(), (first, next) -> next.equals(own) ? next : first);
            }
        }
        List<Target> targets = new ArrayList<>();
        for (Plan plan : request.plans()) {
            for (Image image : plan.images()) {
                boolean named = request.plans().size() == 1 || plan.platform().equals(tagged.get(image.literal()));
                targets.add(new Target(plan, image, named ? image.tags() : List.of()));
            }
        }
        return targets;
    }

    /** The config with the last changes: the request's platform, labels and annotations, and the answer's label. */
    public ImageConfig finish(ImageConfig config, BuildRequest request) {
        List<Setting> settings = new ArrayList<>();
        request.labels()
                .forEach((key, value) -> settings.add(new Setting(Setting.Kind.LABEL, List.of(key, value), List.of())));
        request.annotations()
                .forEach((key, value) ->
                        settings.add(new Setting(Setting.Kind.ANNOTATION, List.of(key, value), List.of())));
        ImageConfig finished = PinnedAnswers.labelled(config, image, platform(), request.explicitPlatforms());
        for (Setting setting : settings) {
            finished = finished.with(setting);
        }
        return finished.with(image.label());
    }

    public Platform platform() {
        return plan.platform();
    }

    /** Identifies the target within a request, as in {@code linux/amd64 app("debug")}. */
    public String key() {
        return platform() + " " + image.literal();
    }
}
