package dev.modus.internal.solve.planner;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.modus.internal.solve.prover.Claim;
import dev.modus.internal.source.Diagnostics;
import dev.modus.internal.util.Text;
import dev.modus.plan.Image;
import dev.modus.plan.ImageReference;
import dev.modus.plan.Step;
import dev.modus.source.Diagnostic;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.UUID;

/** Checks the tags that users give, and makes one up for each image that has none. */
final class ImageNamer {
    private static final int LONGEST_TAG = 128;
    private static final int HASH_LENGTH = 12;

    private final Diagnostics errors = new Diagnostics();
    private final Map<String, Claim> owners = new HashMap<>();
    private final Map<String, Boolean> contested = new HashMap<>();

    private ImageNamer() {}

    /** The three lists run in parallel. */
    static List<Image> name(List<Claim> answers, List<Step> steps, List<List<Tag>> tags) {
        ImageNamer namer = new ImageNamer();
        Map<String, String> repositories = new HashMap<>();
        List<Image> images = new ArrayList<>(answers.size());
        for (Claim answer : answers) {
            String repository = repositories.computeIfAbsent(answer.predicate().name(), ImageNamer::repository);
            List<String> args = argsOf(answer);
            List<String> given = namer.check(answer, tags.get(images.size()));
            List<String> names = given.isEmpty() ? List.of(repository + tag(args)) : given;
            if (given.isEmpty()) {
                namer.contested.merge(names.get(0), false, (earlier, again) -> true);
            }
            images.add(new Image(answer.predicate().name(), args, steps.get(images.size()), names, given.isEmpty()));
        }
        namer.errors.throwIfErrors();
        images.replaceAll(image ->
                namer.keptDistinct(image, repositories.computeIfAbsent(image.predicate(), ImageNamer::repository)));
        return images;
    }

    private List<String> check(Claim answer, List<Tag> tags) {
        List<String> accepted = new ArrayList<>(tags.size());
        for (Tag tag : tags) {
            try {
                ImageReference reference = ImageReference.parse(withSampleFingerprint(tag.reference(), answer));
                if (reference.digest() != null) {
                    throw new IllegalArgumentException("a tag cannot hold a digest: " + tag.reference());
                }
                Claim owner = owners.putIfAbsent(reference.toString(), answer);
                if (owner == null) {
                    accepted.add(tag.reference());
                } else if (!owner.equals(answer)) {
                    errors.accept(Diagnostic.error(tag.span(), "the tag " + tag.reference() + " would name two images")
                            .withNote("they are " + owner + " and " + answer)
                            .withHelp("put a variable that tells them apart in the tag"));
                }
            } catch (IllegalArgumentException e) {
                errors.accept(Diagnostic.error(tag.span(), String.valueOf(e.getMessage()))
                        .withNote("it is the tag for " + answer));
            }
        }
        return accepted;
    }

    /** No two answers have the same fingerprint, so a text of its length that is as distinct checks the tag. */
    private static String withSampleFingerprint(String tag, Claim answer) {
        if (!tag.contains(Image.FINGERPRINT_VARIABLE)) {
            return tag;
        }
        return tag.replace(Image.FINGERPRINT_VARIABLE, hash(answer.toString()) + "00000000");
    }

    private static String hash(String text) {
        return UUID.nameUUIDFromBytes(text.getBytes(UTF_8)).toString().replace("-", "");
    }

    /** A made-up tag that is too long or not unique ends in a hash of the answer. */
    private Image keptDistinct(Image image, String repository) {
        String name = image.tags().get(0);
        boolean tooLong = name.length() - repository.length() > LONGEST_TAG;
        if (!image.defaultTag() || !(tooLong || contested.getOrDefault(name, false) || owners.containsKey(name))) {
            return image;
        }
        String hash = hash(image.literal()).substring(0, HASH_LENGTH);
        String stem = name.substring(0, Math.min(name.length(), repository.length() + LONGEST_TAG - HASH_LENGTH - 1));
        return new Image(image.predicate(), image.args(), image.step(), List.of(stem + "-" + hash), true);
    }

    private static String repository(String predicate) {
        String name = predicate
                .toLowerCase(Locale.ROOT)
                .substring(0, Math.min(predicate.length(), LONGEST_TAG))
                .replaceAll("^[_-]+|[_-]+$", "")
                .replaceAll("_{3,}|[_-]*(_-|-_)[_-]*", "-");
        return "localhost/" + (name.isEmpty() ? "image" : name) + ":";
    }

    private static String tag(List<String> args) {
        String[] masked = new String[args.size()];
        for (int i = 0; i < masked.length; i++) {
            masked[i] = Text.withoutCredentials(args.get(i));
        }
        char[] tag = (args.isEmpty() ? "latest" : String.join("-", masked)).toCharArray();
        for (int i = 0; i < tag.length; i++) {
            char c = tag[i];
            boolean valid = (c < 128 && Character.isLetterOrDigit(c)) || (i > 0 && (c == '.' || c == '-'));
            tag[i] = valid ? c : '_';
        }
        return tag.length == 0 ? "_" : new String(tag);
    }

    private static List<String> argsOf(Claim answer) {
        String[] args = new String[answer.args().size()];
        for (int i = 0; i < args.length; i++) {
            args[i] = Objects.requireNonNull(answer.args().text(i));
        }
        return List.of(args);
    }
}
