package dev.modus.internal.dockerfile.translate;

import dev.modus.internal.dockerfile.syntax.BuildStage;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;

/** The build arguments that describe the platforms and the target stage. */
final class PredefinedArguments {
    private PredefinedArguments() {}

    /** Each platform is given as its system, its architecture and its variant. */
    static Map<String, Word> of(List<Word> target, List<Word> build, BuildStage targetStage) {
        Map<String, Word> all = new HashMap<>();
        add("TARGET", target, all);
        add("BUILD", build, all);
        all.put("TARGETSTAGE", Word.of(Objects.requireNonNullElse(targetStage.name(), "default")));
        return all;
    }

    private static void add(String prefix, List<Word> parts, Map<String, Word> all) {
        Word variant = parts.get(2);
        Word plain = parts.get(0).plus("/").plus(parts.get(1));
        Word whole = plain.plus("/").plus(variant);
        all.put(prefix + "OS", parts.get(0));
        all.put(prefix + "OSVERSION", Word.EMPTY);
        all.put(prefix + "ARCH", parts.get(1));
        all.put(prefix + "VARIANT", variant);
        all.put(
                prefix + "PLATFORM",
                variant.constant() == null
                        ? Word.of(new Symbol.Choice(prefix + "_PLATFORM", variant, Map.of("", plain), whole, false))
                        : variant.isEmpty() ? plain : whole);
    }
}
