package dev.modus.internal.dockerfile.translate;

import dev.modus.internal.dockerfile.syntax.BuildStage;
import dev.modus.internal.dockerfile.syntax.ParsedDockerfile;
import dev.modus.internal.step.Template;
import dev.modus.internal.step.TemplateParser;
import dev.modus.internal.util.Text;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Finds the stage or the image that a name in a {@code FROM}, a {@code --from} or a mount stands for. */
final class StageLookup {
    private final ParsedDockerfile file;
    private final StageVariables globals;
    private final Map<String, Word> predefined;
    private final NamedSources contexts;
    private final Map<String, List<BuildStage>> byName = new LinkedHashMap<>();

    StageLookup(ParsedDockerfile file, StageVariables globals, Map<String, Word> predefined, NamedSources contexts) {
        this.contexts = contexts;
        this.file = file;
        this.globals = globals;
        this.predefined = predefined;
        file.stages().stream()
                .filter(stage -> stage.name() != null)
                .forEach(stage -> byName.computeIfAbsent(stage.toString(), first -> new ArrayList<>())
                        .add(stage));
    }

    boolean isReplaced(BuildStage stage) {
        return stage.name() != null && contexts.replacing(stage.toString()) != null;
    }

    private Word replaced(Word name) {
        String source = contexts.replacing(name.constant());
        return source == null ? name : Word.of(source);
    }

    /** What a stage starts from. Only earlier stages count, so {@code FROM node AS node} starts from the image. */
    ImageSource base(BuildStage stage) {
        if (isReplaced(stage)) {
            return named(Word.of(stage.toString()), stage);
        }
        String written = stage.from().words().get(0);
        Word name = globals.expand(TemplateParser.inWord(written, file.escape()));
        if (name.isEmpty()) {
            throw new IllegalArgumentException(Text.quote(written)
                    + " is empty here; FROM sees only the ARGs before the first FROM, and each needs a value");
        }
        BuildStage byDefault = earlier(name.sample(), stage);
        if (name.constant() != null) {
            return byDefault != null ? new ImageSource.OfStage(byDefault) : named(name, stage);
        }
        // A name that is all parameter could be any stage, but it is rarely meant to be unless its default is one.
        Map<String, BuildStage> cases =
                byDefault == null && name.start().isEmpty() && name.end().isEmpty()
                        ? Map.of()
                        : possibleStages(name, stage);
        return cases.isEmpty()
                ? named(name, stage)
                : new ImageSource.Choice(name, cases, byDefault == null ? named(name, stage) : null);
    }

    /** What a copy or a mount in a stage reads. */
    ImageSource source(String name, boolean byNumber, BuildStage reader) {
        if (name.isEmpty()) {
            return new ImageSource.Context();
        }
        if (name.contains("$")) {
            throw new IllegalArgumentException(
                    "as in Docker, the name of the image to read cannot hold a variable; add a stage such as FROM "
                            + name + " AS source, and name that");
        }
        List<BuildStage> named = byName.get(name.toLowerCase(Locale.ROOT));
        boolean isNumber = byNumber && name.matches("[-+]?\\d{1,9}");
        if (named == null && !isNumber) {
            return new ImageSource.Named(replaced(Word.of(name)), null);
        }
        int index = named == null
                ? Integer.parseInt(name)
                : named.get(named.size() - 1).index();
        if (index < 0 || index >= reader.index()) {
            throw new IllegalArgumentException(
                    "a stage can read only the stages before it, and " + Text.quote(name) + " is not one of those");
        }
        return new ImageSource.OfStage(file.stages().get(index));
    }

    private @Nullable BuildStage earlier(String name, BuildStage stage) {
        return byName.getOrDefault(name.toLowerCase(Locale.ROOT), List.of()).stream()
                .filter(each -> each.index() < stage.index())
                .reduce((first, second) -> second)
                .orElse(null);
    }

    /** The earlier stages whose names hold the plain parts of a word, in order. */
    private Map<String, BuildStage> possibleStages(Word name, BuildStage stage) {
        Map<String, BuildStage> cases = new LinkedHashMap<>();
        Stream.concat(byName.keySet().stream(), Stream.of(name.sample())).forEach(candidate -> {
            BuildStage earlier = earlier(candidate, stage);
            if (earlier != null && canBe(name, candidate)) {
                cases.put(candidate, earlier);
            }
        });
        return cases;
    }

    private static boolean canBe(Word word, String text) {
        int at = 0;
        for (Word.Piece piece : word.pieces()) {
            if (piece instanceof Word.Plain plain) {
                int found = text.indexOf(plain.text(), at);
                if (found < 0) {
                    return false;
                }
                at = found + plain.text().length();
            }
        }
        return text.startsWith(word.start()) && text.endsWith(word.end());
    }

    private ImageSource.Named named(Word name, BuildStage stage) {
        Word reference = replaced(name);
        String flag = stage.from().flags().value("platform");
        if (flag.isEmpty() || "scratch".equals(reference.constant())) {
            return new ImageSource.Named(reference, null);
        }
        Template template = TemplateParser.inWord(flag, file.escape());
        Word platform = globals.expand(template);
        if (isPredefined("TARGETPLATFORM", template, platform)) {
            return new ImageSource.Named(reference, null);
        }
        return new ImageSource.Named(
                reference, isPredefined("BUILDPLATFORM", template, platform) ? Word.of("build") : withSystem(platform));
    }

    private boolean isPredefined(String name, Template written, Word value) {
        return written.variables().contains(name) && value.equals(predefined.get(name));
    }

    /** Docker also takes an architecture alone, and {@code linux} alone for that of the machine that builds. */
    private static Word withSystem(Word platform) {
        String sample = platform.sample();
        if (platform.isEmpty()) {
            throw new IllegalArgumentException("the platform of this FROM is empty");
        }
        return sample.isEmpty() || sample.contains("/")
                ? platform
                : Word.of("linux").equals(platform)
                        ? Word.of("build")
                        : Word.of("linux/").plus(platform);
    }
}
