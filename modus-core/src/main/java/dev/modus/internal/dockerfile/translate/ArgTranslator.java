package dev.modus.internal.dockerfile.translate;

import dev.modus.internal.step.TemplateParser;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Translates {@code ARG}, which makes no step but changes the variables. */
final class ArgTranslator {
    /** These two are messages to Docker's scanner, and no run sees them. */
    private static final Set<String> NOT_VARIABLES = Set.of("BUILDKIT_SBOM_SCAN_CONTEXT", "BUILDKIT_SBOM_SCAN_STAGE");

    private ArgTranslator() {}

    static void declare(InstructionScope scope, BuildArguments arguments, StageVariables globals) {
        StageVariables variables = scope.variables();
        for (String word : scope.words()) {
            String[] parts = word.split("=", 2);
            String name = parts[0];
            if (NOT_VARIABLES.contains(name)) {
                continue;
            }
            Word value = arguments.value(
                    name,
                    () -> parts.length > 1
                            ? variables.expandDefault(TemplateParser.inWord(parts[1], scope.escape()))
                            : withoutDefault(name, variables, globals));
            variables.declare(
                    name,
                    value != null && value.equals(inImage(name, variables)) && variables.argument(name) == null
                            ? null
                            : value);
        }
    }

    /** With no default, an argument takes the value of the global one, or else stays as it is. */
    private static @Nullable Word withoutDefault(String name, StageVariables variables, StageVariables globals) {
        Word global = globals.argument(name);
        if (global != null && !global.isOptional()) {
            return global;
        }
        Word earlier = variables.argument(name);
        return earlier != null ? earlier : inImage(name, variables);
    }

    private static @Nullable Word inImage(String name, StageVariables variables) {
        return variables.imageHas(name) ? variables.inlined(Word.of(Word.ImageVariable.named(name))) : null;
    }
}
