package dev.modus.plan;

/**
 * What a step does: start from an image, add a layer, or change the config.
 *
 * <p>Later releases add kinds of each. Modus tells them apart with switch expressions over {@link #type()} and then over
 * {@link Base#kind()}, {@link Layer#kind()} or {@link Setting#kind()}, so that a forgotten kind does not compile.
 */
public sealed interface Action permits Base, Layer, Setting {
    /** Which of the three subtypes an action has. */
    enum Type {
        BASE,
        LAYER,
        SETTING
    }

    Type type();
}
