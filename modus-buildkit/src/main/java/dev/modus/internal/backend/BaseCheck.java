package dev.modus.internal.backend;

import dev.modus.internal.image.config.ImageConfig;
import dev.modus.internal.step.BasePlatforms;
import dev.modus.internal.util.Text;
import dev.modus.plan.From;
import dev.modus.plan.Platform;
import dev.modus.plan.Step;
import dev.modus.source.Diagnostic;
import dev.modus.source.ModusException;
import java.util.function.Consumer;

/** What every builder checks about the image that it found for a {@code from}. */
public final class BaseCheck {
    private BaseCheck() {}

    /**
     * Checks the platform as {@link BasePlatforms#check} does, and warns of {@code ONBUILD} instructions. Those are an error
     * after a Dockerfile's {@code FROM}, where Docker would run them.
     *
     * @param own the builder's platform
     */
    public static void check(
            Step from, ImageConfig base, Platform wanted, Platform own, Consumer<Diagnostic> warnings) {
        BasePlatforms.check(from, base.platform(), wanted, own, warnings);
        if (!base.triggers().isEmpty() && from.action() instanceof From written && written.inDockerfile()) {
            throw new ModusException(Diagnostic.error(
                            from.span(),
                            "the base image has ONBUILD instructions, which Docker would run and Modus does not: "
                                    + Text.list(base.triggers()))
                    .withHelp("use a base without them, and write them in the Dockerfile"));
        } else if (!base.triggers().isEmpty()) {
            Diagnostic warning = Diagnostic.warning(
                    from.span(), "the base image has ONBUILD instructions, which are dropped and not run");
            for (String trigger : base.triggers()) {
                warning = warning.withNote("ONBUILD " + Text.printable(trigger));
            }
            warnings.accept(warning.withNote("a Dockerfile from `modus transpile` would run them")
                    .withHelp("write the ones that you need as steps of the rule"));
        }
    }
}
