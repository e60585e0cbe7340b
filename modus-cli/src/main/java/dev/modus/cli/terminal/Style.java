package dev.modus.cli.terminal;

import dev.modus.source.DiagnosticRenderer;

/** The colours of the live display. */
enum Style {
    DONE("32"),
    RUNNING("36"),
    FAILED("1;31"),
    FAINT("2");

    private final String code;

    Style(String code) {
        this.code = code;
    }

    String apply(String text, boolean colour) {
        return colour ? "\u001b[" + code + "m" + text + "\u001b[0m" : text;
    }

    static DiagnosticRenderer renderer(boolean colour) {
        return colour ? DiagnosticRenderer.COLOURED : DiagnosticRenderer.PLAIN;
    }
}
