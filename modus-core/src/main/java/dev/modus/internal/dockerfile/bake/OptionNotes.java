package dev.modus.internal.dockerfile.bake;

import dev.modus.internal.step.CacheAttributes;
import dev.modus.internal.util.Text;
import dev.modus.source.Diagnostic;
import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The comment that lists what the targets ask for and rules do not say: flags of {@code modus build}, and what is left out. */
final class OptionNotes {
    /** Each line, with the targets that it is for. */
    private final Map<String, Set<String>> flags = new LinkedHashMap<>();

    private final Map<String, Set<String>> leftOut = new LinkedHashMap<>();
    private final Set<String> fieldsLeftOut = new TreeSet<>();
    private final int targetCount;

    OptionNotes(Collection<BakeTarget> targets) {
        this.targetCount = targets.size();
        targets.forEach(target -> target.options.forEach((field, entries) -> {
            Collection<String> values =
                    field.equals("platforms") ? List.of(String.join(",", entries.values())) : entries.values();
            values.forEach(value ->
                    add(target, field, field.matches("cache-(from|to)") ? cache(target, field, value) : value));
        }));
    }

    /** A cache without the keys that Modus would refuse, which are noted, and without credentials that variables can give. */
    private String cache(BakeTarget target, String field, String value) {
        List<String> pairs = List.of(value.split(",(?=[\\w-]+=)", -1));
        String type = pairs.stream()
                .filter(pair -> pair.startsWith("type="))
                .findFirst()
                .map(pair -> pair.substring("type=".length()))
                .orElse(null);
        if (type == null) {
            return value;
        }
        List<String> kept = new ArrayList<>();
        for (String pair : pairs) {
            String key = pair.split("=", 2)[0];
            if (!CacheAttributes.keysOfFlag(type, field.equals("cache-to")).contains(key)) {
                fieldsLeftOut.add(field);
                note(leftOut, field + ": " + pair, target);
            } else if (!CacheAttributes.isCredential(key) || type.equals("azblob") || key.equals("ghtoken")) {
                kept.add(pair);
            }
        }
        return String.join(",", kept);
    }

    private void add(BakeTarget target, String field, String value) {
        String flag = flag(field, value);
        if (flag == null) {
            fieldsLeftOut.add(field);
            note(leftOut, field + ": " + value, target);
        } else if (!flag.isEmpty()) {
            addFlag(target, flag);
        }
    }

    void addFlag(BakeTarget target, String flag) {
        note(flags, flag, target);
    }

    private static void note(Map<String, Set<String>> lines, String line, BakeTarget target) {
        lines.computeIfAbsent(line, first -> new LinkedHashSet<>()).add(target.name);
    }

    /** The flag for one entry of a field. It is empty if Modus needs none, and null if Modus has none. */
    private static @Nullable String flag(String field, String value) {
        return switch (field) {
            case "platforms" -> "--platform " + Text.shellWord(value);
            case "cache-from", "cache-to", "secret", "network" -> "--" + field + " " + Text.shellWord(value);
            case "pull", "no-cache" -> "--" + field;
            case "extra-hosts" -> "--add-host " + Text.shellWord(value.replaceFirst("=", ":"));
            case "ssh" -> value.matches("(id=)?default") ? "--ssh" : null;
            case "output" -> output(value);
            case "attest" -> attestation(value);
            default -> null;
        };
    }

    /** Modus attaches nothing unless it is asked to, so an attestation that is disabled needs no flag. */
    private static @Nullable String attestation(String value) {
        List<String> fields = new ArrayList<>(List.of(value.split(",", -1)));
        fields.remove("disabled=false");
        String flag;
        String known;
        if (fields.remove("type=provenance")) {
            flag = "--provenance";
            known = "mode=(min|max)|builder-id=.*|version=v1";
        } else if (fields.remove("type=sbom")) {
            flag = "--sbom";
            known = "(generator|[A-Z][A-Z0-9_]*)=.*";
        } else {
            return null;
        }
        if (fields.contains("disabled=true")) {
            return "";
        } else if (!fields.stream().allMatch(field -> field.matches(known))) {
            return null;
        }
        return fields.isEmpty() ? flag : flag + "=" + Text.shellWord(String.join(",", fields));
    }

    private static @Nullable String output(String value) {
        Map<String, String> keys = new LinkedHashMap<>();
        Stream.of(value.split(",", -1))
                .map(pair -> pair.split("=", 2))
                .forEach(pair -> keys.put(pair.length < 2 ? "dest" : pair[0], pair[pair.length - 1]));
        String type = keys.getOrDefault("type", "local");
        String destination = keys.remove("dest");
        boolean push = "true".equals(keys.remove("push")) || type.equals("registry");
        keys.remove("type");
        if (!keys.isEmpty()) {
            return null;
        } else if (destination == null) {
            return push ? "--push" : type.matches("docker|image|cacheonly") ? "" : null;
        }
        return switch (type) {
            case "local" -> "--output " + Text.shellWord("files:" + destination);
            case "docker", "oci" -> "--output " + Text.shellWord("tar:" + destination);
            default -> null;
        };
    }

    String text(Consumer<Diagnostic> warnings) {
        if (!leftOut.isEmpty()) {
            warnings.accept(
                    Diagnostic.warning(null, "Modus has no counterpart for some of " + String.join(", ", fieldsLeftOut))
                            .withNote("the comment at the top of the Modusfile lists what is left out"));
        }
        return section("Give these to `modus build`:", flags)
                + section("Modus has no counterpart for these, so they are left out:", leftOut);
    }

    private String section(String heading, Map<String, Set<String>> lines) {
        if (lines.isEmpty()) {
            return "";
        }
        Map<Set<String>, StringBuilder> byTargets = new LinkedHashMap<>();
        lines.forEach((line, targets) -> byTargets
                .computeIfAbsent(targets, first -> new StringBuilder())
                .append("#     ")
                .append(BakeImport.oneLine(line))
                .append('\n'));
        StringBuilder text = new StringBuilder("#\n# " + heading + "\n");
        byTargets.forEach((targets, listed) -> {
            String names = targets.size() == targetCount ? "every target" : String.join(", ", targets);
            text.append(BakeImport.oneLine("for " + names + ":").replaceAll("(.{1,100})(?: |$)", "#   $1\n"))
                    .append(listed);
        });
        return text.toString();
    }
}
