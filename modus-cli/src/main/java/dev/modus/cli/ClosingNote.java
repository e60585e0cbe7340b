package dev.modus.cli;

import dev.modus.build.BuildRequest;
import dev.modus.build.BuiltImage;
import dev.modus.build.Output;
import dev.modus.build.Store;
import dev.modus.internal.util.Text;
import dev.modus.plan.From;
import dev.modus.plan.Image;
import dev.modus.plan.Setting;
import dev.modus.plan.Step;
import java.util.ArrayList;
import java.util.List;

/**
 * Tells where a build's images are and, unless they were sent somewhere, what to try next.
 *
 * @param arguments the command-line arguments, starting with the command's name
 */
record ClosingNote(BuildRequest request, List<BuiltImage> images, List<String> arguments) {
    String text(Store store) {
        List<String> lines = new ArrayList<>();
        lines.add("");
        long skipped = images.stream().filter(image -> !image.built()).count();
        if (skipped > 0) {
            lines.add("Built " + (images.size() - skipped) + " of " + Text.count(images.size(), "image") + "; "
                    + skipped + (skipped == 1 ? " was" : " were") + " up to date");
        }
        // What was up to date in a registry was not brought into the store.
        if (skipped == 0 || !request.push()) {
            lines.add((images.size() == 1 ? "The image is in " : "The images are in ") + place(store));
        }
        for (Output output : request.outputs()) {
            lines.add("Written to " + output.path());
        }
        if (request.push()) {
            lines.add(skipped == 0 ? "Pushed under the tags above" : "The registry has them under the tags above");
        } else if (request.outputs().isEmpty() && skipped == 0) {
            lines.add("Try next:");
            suggestions(store).forEach(command -> lines.add("  " + command));
        }
        return String.join("\n", lines.stream().map(Text::printable).toList()) + "\n";
    }

    private static String place(Store store) {
        if (store instanceof Store.Engine engine) {
            return "the engine at " + engine.address();
        } else if (store instanceof Store.Layout layout) {
            return "the OCI layout " + layout.directory();
        }
        return "the builder's cache";
    }

    private List<String> suggestions(Store store) {
        String files = again("--output files:out") + "  # unpack the files";
        String archive = again("--output tar:images.tar") + "  # for `docker load`";
        Image first = images.get(0).image();
        if (store instanceof Store.Engine) {
            return List.of(mayRun(first) ? "docker run --rm " + first.tags().get(0) : files, "modus ls");
        }
        return store instanceof Store.Layout
                ? List.of(files, archive, "modus ls --backend embedded")
                : List.of(files, archive);
    }

    /** Returns the user's command line with one more option. */
    private String again(String option) {
        List<String> words = new ArrayList<>(List.of("modus"));
        for (String argument : arguments) {
            words.add(argument.matches("[\\w./:=,@+-]+") ? argument : Text.shellQuote(argument));
        }
        words.add(words.contains("--") ? words.indexOf("--") : words.size(), option);
        return String.join(" ", words);
    }

    /** Returns false only when it is certain that the image has no command. */
    private static boolean mayRun(Image image) {
        for (Step step = image.step(); step != null; step = step.parent()) {
            if (step.action() instanceof Setting setting
                    && (setting.kind() == Setting.Kind.ENTRYPOINT || setting.kind() == Setting.Kind.CMD)) {
                return true;
            } else if (step.action() instanceof From from) {
                return !from.isScratch();
            }
        }
        return true;
    }
}
