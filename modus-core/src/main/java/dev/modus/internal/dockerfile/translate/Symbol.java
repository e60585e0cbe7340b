package dev.modus.internal.dockerfile.translate;

import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A value that an imported Modusfile holds in a variable, and works out from its parameters and platforms. */
public sealed interface Symbol extends Word.Piece {
    /** One constant for each record below, so that a switch over symbols fails to compile if it misses one. */
    enum Type {
        PARAMETER,
        PLATFORM,
        CHOICE,
        EDIT,
        NOT_EMPTY,
        OR_BASE
    }

    Type type();

    /** What to call it, in the style of a build argument: {@code GO_VERSION}. */
    String name();

    /** See {@link Word#sample()}. */
    String sample();

    default boolean isNeverEmpty() {
        return false;
    }

    /** See {@link Word#isOptional()}. */
    default boolean isOptional() {
        return false;
    }

    /** A build argument, which has the value {@code fallback} if none is given, and without that is not set. */
    record Parameter(String name, @Nullable Word fallback) implements Symbol {
        @Override
        public Type type() {
            return Type.PARAMETER;
        }

        @Override
        public List<Word> operands() {
            return fallback == null ? List.of() : List.of(fallback);
        }

        @Override
        public String sample() {
            return fallback == null ? "" : fallback.sample();
        }

        @Override
        public boolean isOptional() {
            return fallback == null;
        }
    }

    /** An argument of {@code target_platform} or {@code build_platform}, counted from 0. */
    record PlatformPart(boolean ofTarget, int position) implements Symbol {
        @Override
        public Type type() {
            return Type.PLATFORM;
        }

        @Override
        public List<Word> operands() {
            return List.of();
        }

        @Override
        public String name() {
            return (ofTarget ? "TARGET_" : "BUILD_")
                    + List.of("OS", "ARCH", "VARIANT").get(position);
        }

        @Override
        public String sample() {
            return List.of("linux", "amd64", "").get(position);
        }

        @Override
        public boolean isNeverEmpty() {
            return position < 2;
        }
    }

    /** The case for the subject's value, or else {@code otherwise}. */
    record Choice(String name, Word subject, Map<String, Word> cases, Word otherwise, boolean isOptional)
            implements Symbol {
        @Override
        public Type type() {
            return Type.CHOICE;
        }

        @Override
        public List<Word> operands() {
            return Stream.concat(Stream.of(subject, otherwise), cases.values().stream())
                    .toList();
        }

        @Override
        public String sample() {
            return cases.getOrDefault(subject.sample(), otherwise).sample();
        }

        @Override
        public boolean isNeverEmpty() {
            return otherwise.isNeverEmpty() && cases.values().stream().allMatch(Word::isNeverEmpty);
        }
    }

    /** What {@code string_edit} makes of a value. The edit is what follows the name in {@code ${NAME%.*}}. */
    record Edit(String name, Word value, Word edit, String sample) implements Symbol {
        @Override
        public Type type() {
            return Type.EDIT;
        }

        @Override
        public List<Word> operands() {
            return List.of(value, edit);
        }
    }

    /**
     * A use of an {@code ARG} with no default. While that is not set, the base image's variable of the same name counts.
     *
     * @param value the argument, which is empty if it is not set
     * @param ifSet what the use gives if the argument is set
     * @param fromBase the same use of the image's variable
     * @param assumed what the use gives if the base image has no such variable
     */
    record OrBase(String name, Word value, Word ifSet, Word fromBase, Word assumed) implements Symbol {
        @Override
        public Type type() {
            return Type.OR_BASE;
        }

        @Override
        public List<Word> operands() {
            return List.of(value, ifSet, fromBase);
        }

        @Override
        public String sample() {
            return assumed.sample();
        }
    }

    /** A value that must not be empty, as in {@code ${NAME:?}}. */
    record NotEmpty(String name, Word value) implements Symbol {
        @Override
        public Type type() {
            return Type.NOT_EMPTY;
        }

        @Override
        public List<Word> operands() {
            return List.of(value);
        }

        @Override
        public String sample() {
            return value.sample();
        }

        @Override
        public boolean isNeverEmpty() {
            return true;
        }
    }
}
