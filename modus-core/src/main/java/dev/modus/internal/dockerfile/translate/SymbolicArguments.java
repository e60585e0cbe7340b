package dev.modus.internal.dockerfile.translate;

import dev.modus.internal.dockerfile.syntax.BuildStage;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Build arguments that stay open, to become the parameters of a Modusfile. */
public final class SymbolicArguments implements BuildArguments {
    private final Map<String, Word> predefined;
    private final Map<String, Symbol.Parameter> declared = new LinkedHashMap<>();

    public SymbolicArguments(BuildStage targetStage) {
        this.predefined = PredefinedArguments.of(parts(true), parts(false), targetStage);
    }

    private static List<Word> parts(boolean ofTarget) {
        return IntStream.range(0, 3)
                .mapToObj(i -> Word.of(new Symbol.PlatformPart(ofTarget, i)))
                .toList();
    }

    @Override
    public Word value(String name, Supplier<@Nullable Word> fallback) {
        Word otherwise = fallback.get();
        // An ARG that only brings an earlier one into a stage needs no parameter of its own.
        boolean isEarlier = otherwise != null
                && (otherwise.equals(predefined.get(name))
                        || (otherwise.pieces().size() == 1
                                && otherwise.pieces().get(0) instanceof Symbol.Parameter earlier
                                && earlier.name().equals(name)));
        if (otherwise != null && isEarlier) {
            return otherwise;
        }
        Symbol.Parameter parameter = new Symbol.Parameter(name, otherwise);
        declared.putIfAbsent(name, parameter);
        return Word.of(parameter);
    }

    /** The first parameter of each name that the translation has met. */
    public Map<String, Symbol.Parameter> declared() {
        return Collections.unmodifiableMap(declared);
    }

    @Override
    public Map<String, Word> predefined() {
        return Collections.unmodifiableMap(predefined);
    }

    /** A builder passes proxies to the runs of a Modusfile by itself. */
    @Override
    public Map<String, Word> proxies() {
        return Map.of();
    }
}
