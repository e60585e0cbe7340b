package dev.modus.internal.dockerfile.translate;

import dev.modus.internal.step.Modifier;
import dev.modus.internal.step.Template;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Applies the modifier of {@code ${NAME:-default}} and its family to a value that is a {@link Word}. */
final class Modifiers {
    private Modifiers() {}

    /**
     * What a use of a variable stands for.
     *
     * @param value the variable's value; null if it is not set
     * @throws IllegalArgumentException with a message for the user
     */
    static Word apply(Word.ImageVariable use, @Nullable Word value) {
        Modifier modifier = use.modifier();
        Word text = Objects.requireNonNullElse(value, Word.EMPTY);
        if (modifier == Modifier.NONE) {
            return text;
        }
        if (!modifier.testsValue()) {
            return text.needsImage() ? inImage(use, text) : edited(use, text);
        }
        boolean emptyIsMissing = modifier.sign().startsWith(":") || text.isOptional();
        if (value == null || (emptyIsMissing && text.isEmpty())) {
            return whenMissing(use, value);
        }
        Word whenPresent = modifier.sign().endsWith("+") ? use.word() : text;
        if (!emptyIsMissing || text.isNeverEmpty()) {
            return whenPresent;
        }
        if (text.needsImage()) {
            return inImage(use, text);
        }
        if (modifier.sign().endsWith("?")) {
            return Word.of(new Symbol.NotEmpty(use.name(), text));
        }
        if (use.word().isEmpty() && modifier.sign().endsWith("-")) {
            return text;
        }
        String name = modifier.sign().endsWith("+") ? "IF_" + use.name() : use.name() + "_OR_DEFAULT";
        return Word.of(new Symbol.Choice(name, text, Map.of("", whenMissing(use, null)), whenPresent, false));
    }

    /** As {@link #apply} for an argument that may not be set, in which case the base image's variable counts. */
    static Word applyOrUseBase(Word.ImageVariable use, Word value) {
        Word assumed = apply(use, value);
        Modifier modifier = use.modifier();
        Word ifSet = !modifier.testsValue() ? assumed : modifier.sign().endsWith("+") ? use.word() : value;
        Word fromBase = Word.of(modifier == Modifier.NONE ? Word.ImageVariable.orEmpty(use.name()) : use);
        return Word.of(new Symbol.OrBase(use.name() + "_OR_BASE", value, ifSet, fromBase, assumed));
    }

    private static Word whenMissing(Word.ImageVariable use, @Nullable Word value) {
        String sign = use.modifier().sign();
        // For `?`, the sample throws the error.
        return sign.endsWith("-") ? use.word() : Word.of(sample(use, value == null ? null : ""));
    }

    private static Word edited(Word.ImageVariable use, Word value) {
        if (use.word().needsImage() || use.replacement().needsImage()) {
            throw unknown(use);
        }
        String sample = sample(use, value.sample());
        if (value.constant() != null
                && use.word().constant() != null
                && use.replacement().constant() != null) {
            return Word.of(sample);
        }
        Word edit =
                Templates.written(Word.of(new Word.ImageVariable("S", use.modifier(), use.word(), use.replacement())));
        return Word.of(new Symbol.Edit("EDITED_" + use.name(), value, edit.drop("${S".length(), 1), sample));
    }

    private static String sample(Word.ImageVariable use, @Nullable String value) {
        Template.Variable variable = new Template.Variable(
                use.name(),
                use.modifier(),
                Template.of(use.word().sample()),
                Template.of(use.replacement().sample()));
        return new Template(List.of(variable)).expand(name -> value, unset -> {});
    }

    /** Leaves the modifier to the builder, which is possible if the value is just a variable of the image. */
    private static Word inImage(Word.ImageVariable use, Word value) {
        if (value.pieces().size() == 1
                && value.pieces().get(0) instanceof Word.ImageVariable variable
                && variable.isUnmodified()) {
            return Word.of(new Word.ImageVariable(variable.name(), use.modifier(), use.word(), use.replacement()));
        }
        throw unknown(use);
    }

    private static IllegalArgumentException unknown(Word.ImageVariable use) {
        return new IllegalArgumentException("Modus cannot apply `"
                + use.modifier().sign() + "` to the ARG " + use.name()
                + ", because that depends on the base image's variables; set " + use.name() + " with ENV instead");
    }
}
