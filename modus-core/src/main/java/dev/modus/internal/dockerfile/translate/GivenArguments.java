package dev.modus.internal.dockerfile.translate;

import dev.modus.internal.dockerfile.syntax.BuildStage;
import dev.modus.internal.dockerfile.syntax.ParsedDockerfile;
import dev.modus.plan.Platform;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.Supplier;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Build arguments with values, as {@code --build-arg} gives them. Their translation has no {@link Symbol}. */
public final class GivenArguments implements BuildArguments {
    private static final Pattern PROXY = Pattern.compile("(?i)(https?|ftp|no|all)_proxy");

    /** Bake files often pass this. It matters only to a context in git, so it does nothing for a folder in Docker either. */
    private static final String KEEP_GIT_DIR = "BUILDKIT_CONTEXT_KEEP_GIT_DIR";

    private final SortedMap<String, String> values;
    private final Map<String, Word> predefined;

    public GivenArguments(Map<String, String> values, Platform target, Platform build, BuildStage targetStage) {
        this.values = new TreeMap<>(values);
        this.predefined = PredefinedArguments.of(parts(target), parts(build), targetStage);
        values.forEach((name, value) -> predefined.replace(name, Word.of(value)));
    }

    private static List<Word> parts(Platform platform) {
        return Stream.of(platform.os(), platform.architecture(), platform.variant())
                .map(Word::of)
                .toList();
    }

    @Override
    public @Nullable Word value(String name, Supplier<@Nullable Word> fallback) {
        String given = values.get(name);
        return given != null ? Word.of(given) : fallback.get();
    }

    @Override
    public Map<String, Word> predefined() {
        return Collections.unmodifiableMap(predefined);
    }

    @Override
    public Map<String, Word> proxies() {
        Map<String, Word> proxies = new TreeMap<>();
        values.forEach((name, value) -> {
            if (PROXY.matcher(name).matches() && !value.isEmpty()) {
                proxies.put(name.toUpperCase(Locale.ROOT), Word.of(value));
                proxies.put(name.toLowerCase(Locale.ROOT), Word.of(value));
            }
        });
        return proxies;
    }

    /** The names that mean nothing to a Dockerfile. */
    public List<String> unusedBy(ParsedDockerfile file) {
        Set<String> declared = file.declarations().keySet();
        return values.keySet().stream()
                .filter(name -> !declared.contains(name)
                        && !predefined.containsKey(name)
                        && !name.equals(KEEP_GIT_DIR)
                        && !PROXY.matcher(name).matches())
                .toList();
    }
}
