package dev.modus.internal.step;

import dev.modus.plan.Platform;
import dev.modus.plan.Step;
import dev.modus.source.Diagnostic;
import dev.modus.source.ModusException;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;

/** Which image is the base for a platform, and which builders can run its programs. */
public final class BasePlatforms {
    private BasePlatforms() {}

    /** Whether two platforms have the same operating system and architecture, whatever their variants. */
    public static boolean sameProcessor(Platform a, Platform b) {
        return a.os().equals(b.os()) && a.architecture().equals(b.architecture());
    }

    /** Whether a machine runs a platform without emulation. A 64-bit processor counts for its 32-bit forerunner too. */
    public static boolean isNative(Platform machine, Platform wanted) {
        String pair = machine.architecture() + " " + wanted.architecture();
        return sameProcessor(machine, wanted) || pair.equals("amd64 386") || pair.equals("arm64 arm");
    }

    /** The platforms whose images serve a platform, best first: itself, and then its older variants. */
    public static List<Platform> serving(Platform wanted) {
        List<Platform> serving = new ArrayList<>(List.of(wanted));
        if (wanted.variant().matches("v[2-9]")) {
            for (int level = wanted.variant().charAt(1) - '1'; level > 0; level--) {
                serving.add(Platform.of(wanted.os(), wanted.architecture(), "v" + level));
            }
        }
        return serving;
    }

    /** Whether a builder that lists these platforms can run a platform's programs, natively or by emulation. */
    public static boolean runs(List<Platform> listed, Platform wanted) {
        return listed.stream().anyMatch(platform -> serving(platform).contains(wanted));
    }

    /**
     * Whether a local image is the base without asking its registry. Only an exact match is: an arm/v6 image would run
     * on arm/v7, but the registry may have one for arm/v7 itself.
     */
    public static boolean fits(Platform local, Platform wanted) {
        return local.architecture().isEmpty() || local.equals(wanted);
    }

    /** Whether a local image that does not {@link #fits fit} is still the base, because the registry's is no better. */
    public static boolean prefersLocal(Platform local, Platform remote, Platform wanted) {
        List<Platform> serving = serving(wanted);
        return serving.contains(local)
                && (!serving.contains(remote) || serving.indexOf(local) <= serving.indexOf(remote));
    }

    /**
     * Checks the base that was found for a step. A registry serves an image that has no index whatever platform was
     * asked for. On the builder's own platform a mismatch is only a warning, because such a base often runs under
     * emulation. So is a newer variant, because many images do not state theirs.
     *
     * @throws ModusException for a mismatch on any other platform
     */
    public static void check(Step step, Platform found, Platform wanted, Platform own, Consumer<Diagnostic> warnings) {
        if (found.architecture().isEmpty() || serving(wanted).contains(found)) {
            return;
        }
        String message = "the base image is for " + found + ", not " + wanted;
        if (!wanted.equals(own) && !sameProcessor(found, wanted)) {
            throw new ModusException(Diagnostic.error(step.span(), message));
        }
        warnings.accept(Diagnostic.warning(step.span(), message));
    }
}
