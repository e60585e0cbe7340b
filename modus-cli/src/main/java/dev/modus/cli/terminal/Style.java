package dev.modus.cli.terminal;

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
}
