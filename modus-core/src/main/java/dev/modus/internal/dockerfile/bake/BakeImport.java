package dev.modus.internal.dockerfile.bake;

import dev.modus.internal.dockerfile.bake.BakeTarget.Place;
import dev.modus.internal.lang.builtin.FreshNames;
import dev.modus.internal.util.Text;
import dev.modus.source.Diagnostic;
import dev.modus.source.Limits;
import dev.modus.source.Source;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Writes a bake definition as a Modusfile, in which {@code target(Name)} is an image and {@code group(Group, Name)} a fact. */
public final class BakeImport {
    private static final String LINK = "target:";

    private final BakeDefinition definition;
    private final BakePaths paths;
    private final OptionNotes notes;

    /** @param directory where bake ran, as an absolute path with slashes */
    public BakeImport(Source json, String directory, Limits limits) {
        this.definition = new BakeDefinition(json, limits);
        this.paths = new BakePaths(definition.targets(), directory);
        this.notes = new OptionNotes(definition.targets());
    }

    /**
     * The Modusfile, not yet formatted.
     *
     * @param target the target or group that the default query builds; null for what bake would build
     */
    public String text(@Nullable String target, Consumer<Diagnostic> warnings) {
        String chosen = target == null || target.isEmpty() ? "default" : target;
        if (chosen.equals(target)) {
            definition.require(chosen, null);
        }
        warnOfSharedTags(chosen, warnings);
        String contexts = contexts();
        return heading(warnings) + notes.text(warnings) + "\n" + defaultsAndGroups(chosen) + "\n" + rules() + "\n"
                + contexts;
    }

    /** Bake lets the last image to finish take a tag, whereas a plan with one tag on two images is an error. */
    private void warnOfSharedTags(String chosen, Consumer<Diagnostic> warnings) {
        Set<String> members = Set.copyOf(definition.members(chosen));
        Map<String, BakeTarget> owners = new HashMap<>();
        for (BakeTarget target : definition.targets()) {
            for (String tag : members.isEmpty() || members.contains(target.name) ? target.tags : List.<String>of()) {
                BakeTarget other = owners.putIfAbsent(tag, target);
                if (other != null) {
                    warnings.accept(Diagnostic.warning(
                                    target.span,
                                    "the targets " + Text.quote(other.name) + " and " + Text.quote(target.name)
                                            + " both have the tag " + Text.printable(tag)
                                            + ", so one query cannot build both")
                            .withHelp("change one tag, or choose the default query with --target"));
                }
            }
        }
    }

    private String heading(Consumer<Diagnostic> warnings) {
        String context = Text.shellWord(paths.context());
        boolean isAbove = !context.equals(".");
        if (isAbove) {
            warnings.accept(Diagnostic.warning(
                            null, "some targets read files outside this folder, so the build context is " + context)
                    .withHelp("build with: modus build " + context + " -f Modusfile"));
        }
        String command = "modus build " + context + (isAbove ? " -f Modusfile" : "");
        String example =
                Text.literal("target", List.of(definition.targets().iterator().next().name));
        return comment("To build one target: " + command + " " + Text.shellQuote(example));
    }

    private String defaultsAndGroups(String chosen) {
        List<String> members = definition.members(chosen);
        boolean isAll =
                members.isEmpty() || members.size() == definition.targets().size();
        boolean needsGroup = !isAll && members.size() > 1;
        String query = isAll
                ? "target(_)"
                : needsGroup
                        ? "(group(" + Text.quote(chosen) + ", Name), target(Name))"
                        : Text.literal("target", members);
        StringBuilder text = new StringBuilder(":- default(" + query + ").\n");
        for (String group : definition.groups()) {
            if (needsGroup || !group.equals("default") || !group.equals(chosen)) {
                text.append('\n').append(comment(definition.description(group)));
                definition
                        .members(group)
                        .forEach(member -> text.append(Text.literal("group", List.of(group, member)))
                                .append(".\n"));
            }
        }
        return text.toString();
    }

    private String rules() {
        FreshNames predicates = FreshNames.ofPredicates();
        List.of("target", "group", "tag", "dockerfile_image").forEach(predicates::take);
        return definition.targets().stream()
                .collect(Collectors.groupingBy(TargetRule::shape, LinkedHashMap::new, Collectors.toList()))
                .values()
                .stream()
                .map(family -> new TargetRule(family, paths).write(predicates))
                .collect(Collectors.joining("\n"));
    }

    /** The clauses of {@code dockerfile_image} for the named contexts that are other targets, or folders. */
    private String contexts() {
        Set<String> clauses = new LinkedHashSet<>();
        Map<String, String> folders = new LinkedHashMap<>();
        FreshNames names = FreshNames.ofVariables(Set.of());
        for (BakeTarget target : definition.targets()) {
            target.contexts.forEach((name, source) -> {
                if (source.text().startsWith(LINK)) {
                    requireLinked(target, source);
                    clauses.add("dockerfile_image(Source) :- Source = f\"" + LINK + "${Name}\", target(Name).\n");
                } else if (!source.text().startsWith("docker-image://")) {
                    String folder = BakePaths.local(target, source);
                    String given = folders.computeIfAbsent(folder, first -> names.take(name));
                    notes.addFlag(target, "--build-context " + Text.shellWord(given + "=" + folder));
                    clauses.add("dockerfile_image(" + Text.quote(source.text()) + ") :- context(" + Text.quote(given)
                            + ").\n");
                }
            });
        }
        return String.join("", clauses);
    }

    private void requireLinked(BakeTarget target, Place source) {
        if (!definition.hasTarget(source.text().substring(LINK.length()))) {
            throw target.error(
                    source.span(),
                    "reads " + Text.quote(source.text()) + ", and there is no such target",
                    BakeDefinition.ADVICE);
        }
    }

    static String comment(String text) {
        return text.lines().map(line -> "# " + oneLine(line) + "\n").collect(Collectors.joining());
    }

    /** The text with no line end in it, so that it cannot leave a comment. */
    static String oneLine(String text) {
        return Text.printable(text).replaceAll("\\R", " ");
    }
}
