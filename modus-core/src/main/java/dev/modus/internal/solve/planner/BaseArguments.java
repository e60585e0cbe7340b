package dev.modus.internal.solve.planner;

import dev.modus.internal.util.Text;
import dev.modus.plan.Download;
import dev.modus.plan.From;
import dev.modus.plan.Git;
import dev.modus.plan.Platform;
import java.util.Set;

/** Reads the arguments of the steps that start an image. */
final class BaseArguments {
    private BaseArguments() {}

    /** {@code valid} holds the references that have been checked, since thousands of images may share one. */
    static From from(StepArguments args, Platform buildPlatform, Set<String> valid) {
        String reference = args.reference(valid);
        if (!args.has(1)) {
            return new From(reference);
        }
        boolean onBuildPlatform = args.text(1).equals("build");
        Platform platform =
                onBuildPlatform ? buildPlatform : args.parse(1, buildPlatform, () -> Platform.parse(args.text(1)));
        return new From(reference, platform, onBuildPlatform, false);
    }

    static Download download(StepArguments args) {
        String url = args.text(0);
        args.require(
                url.matches("https?://[^/?#\\s]+[^\\p{Cntrl}]*"),
                0,
                shown(url) + " is no address to download; write one like \"https://example.com/tool.tar.gz\"");
        String checksum = args.has(1) ? args.text(1) : null;
        args.require(
                checksum == null || checksum.matches("sha256:[0-9a-f]{64}|sha384:[0-9a-f]{96}|sha512:[0-9a-f]{128}"),
                1,
                "a checksum is `sha256:` and 64 lower-case hexadecimal digits");
        return new Download(url, checksum);
    }

    static Git git(StepArguments args) {
        String url = args.text(0);
        // Neither may start with a dash, which git would take for an option.
        args.require(
                url.matches("(?:(?:https?|git|ssh)://[^-/#\\s]|\\w[\\w.-]*@\\w[\\w.-]*:)[^#\\p{Cntrl}]*"),
                0,
                shown(url)
                        + " is no address of a git repository; write one like \"https://example.com/app.git\" or \"git@example.com:app.git\", with the ref as the second argument");
        String ref = args.text(1);
        args.require(
                ref.matches("(?!-)[^\\s\\p{Cntrl}:~^?*\\[\\\\]*"), 1, Text.quote(ref) + " is no branch, tag or commit");
        return new Git(url, ref, args.hasOption(2, "keep-git-dir"));
    }

    private static String shown(String url) {
        return Text.quote(Text.withoutCredentials(url));
    }
}
