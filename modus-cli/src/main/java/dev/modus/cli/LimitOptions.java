package dev.modus.cli;

import dev.modus.source.Limits;
import dev.modus.source.Limits.Limit;
import picocli.CommandLine.Option;

/** The options that raise or lower the limits, such as {@code --max-steps}. */
final class LimitOptions {
    private Limits limits = Limits.DEFAULT;

    Limits limits() {
        return limits;
    }

    @Option(
            names = "--max-file-size",
            paramLabel = "BYTES",
            order = 900,
            description = "Largest file to read (64 MiB).")
    void fileSize(long value) {
        limits = limits.with(Limit.FILE_SIZE, value);
    }

    @Option(names = "--max-nesting", paramLabel = "N", order = 901, description = "Deepest nesting (500).")
    void nesting(long value) {
        limits = limits.with(Limit.NESTING, value);
    }

    @Option(
            names = "--max-answers",
            paramLabel = "N",
            order = 902,
            description = "Most calls and answers of a predicate (1000000).")
    void answers(long value) {
        limits = limits.with(Limit.ANSWERS, value);
    }

    @Option(
            names = "--max-string-length",
            paramLabel = "N",
            order = 903,
            description = "Longest computed string (1000000).")
    void stringLength(long value) {
        limits = limits.with(Limit.STRING_LENGTH, value);
    }

    @Option(names = "--max-steps", paramLabel = "N", order = 904, description = "Most solver steps (50000000).")
    void steps(long value) {
        limits = limits.with(Limit.STEPS, value);
    }
}
