package dev.modus.internal.editor;

import static dev.modus.internal.lang.load.Definitions.Declaration.ANY_ARITY;
import static java.nio.charset.StandardCharsets.UTF_8;

import dev.modus.internal.editor.Mention.Role;
import dev.modus.internal.lang.builtin.Builtin;
import dev.modus.internal.lang.builtin.Builtins;
import dev.modus.internal.lang.builtin.Kind;
import dev.modus.internal.lang.builtin.Operation;
import dev.modus.internal.lang.builtin.Signature;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Collectors;

/**
 * One way to write a built-in, with a line of help from {@code builtin-help.txt}.
 *
 * @param kind such as {@code a layer} or {@code an operator on an image}
 * @param text Markdown
 */
record BuiltinHelp(Role role, Signature signature, String kind, String text) {
    static final List<BuiltinHelp> ALL = load();

    /** The built-ins of that name, with any arity. */
    static List<BuiltinHelp> named(Role role, String name) {
        return ALL.stream()
                .filter(each -> each.role == role && each.signature.word().equals(name))
                .toList();
    }

    static boolean exists(Role role, String name, int arity) {
        return named(role, name).stream().anyMatch(each -> arity == ANY_ARITY || each.signature.accepts(arity));
    }

    String usage() {
        // A setting's usage is worded for its form as an operator.
        return role == Role.OPERATOR
                ? "::" + signature.usage()
                : signature.usage().replace("::", "");
    }

    private static List<BuiltinHelp> load() {
        Map<String, String> texts = texts();
        List<BuiltinHelp> all = new ArrayList<>();
        for (Operation operation : Operation.values()) {
            Kind operand = operation.operand();
            String asStep = texts.getOrDefault(operation.word(), "");
            if (operation.canBeWritten(false)) {
                String kind =
                        operation.isSetting() ? "a setting" : operation.result().withArticle();
                all.add(new BuiltinHelp(Role.PREDICATE, operation, kind, asStep));
            }
            if (operand != null) {
                String text = texts.getOrDefault("::" + operation.word(), asStep);
                all.add(new BuiltinHelp(Role.OPERATOR, operation, "an operator on " + operand.withArticle(), text));
            }
        }
        for (Builtin builtin : Builtins.standard()) {
            all.add(new BuiltinHelp(Role.PREDICATE, builtin, "logic", texts.getOrDefault(builtin.word(), "")));
        }
        return List.copyOf(all);
    }

    private static Map<String, String> texts() {
        try (InputStream table = Objects.requireNonNull(BuiltinHelp.class.getResourceAsStream("builtin-help.txt"))) {
            return new String(table.readAllBytes(), UTF_8)
                    .lines()
                    .filter(line -> !line.isEmpty() && !line.startsWith("#"))
                    .map(line -> line.split(" +", 2))
                    .collect(Collectors.toMap(words -> words[0], words -> words[1]));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
