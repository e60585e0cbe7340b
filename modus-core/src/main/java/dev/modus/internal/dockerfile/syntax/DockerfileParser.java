package dev.modus.internal.dockerfile.syntax;

import dev.modus.internal.source.Diagnostics;
import dev.modus.internal.util.Suggestions;
import dev.modus.internal.util.Text;
import dev.modus.source.Diagnostic;
import dev.modus.source.ModusException;
import dev.modus.source.Source;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Parses a Dockerfile. As in Docker, a malformed instruction is an error even in a stage that nothing needs. */
public final class DockerfileParser {
    private static final Pattern STAGE_NAME = Pattern.compile("(?i)[a-z][a-z0-9_.-]*");

    private final Diagnostics errors = new Diagnostics();
    private final LineReader lines;

    private DockerfileParser(Source source) {
        this.lines = new LineReader(source, errors);
    }

    /** Parses the text, and throws a {@link ModusException} with every fault in it. */
    public static ParsedDockerfile parse(Source source) {
        return new DockerfileParser(source).file(source);
    }

    private ParsedDockerfile file(Source source) {
        List<Instruction> all = new ArrayList<>();
        for (LogicalLine line = lines.read(); line != null; line = lines.read()) {
            try {
                all.add(instruction(Words.trim(line.text()), line));
            } catch (IllegalArgumentException e) {
                errors.accept(Diagnostic.error(lines.span(), String.valueOf(e.getMessage())));
            }
        }
        errors.throwIfErrors();
        int[] starts = IntStream.range(0, all.size())
                .filter(i -> all.get(i).keyword() == Keyword.FROM)
                .toArray();
        if (starts.length == 0) {
            throw new ModusException(Diagnostic.error(source.line(1), "this Dockerfile has no FROM"));
        }
        List<Instruction> globals = List.copyOf(all.subList(0, starts[0]));
        globals.stream()
                .filter(early -> early.keyword() != Keyword.ARG)
                .forEach(early ->
                        errors.accept(Diagnostic.error(early.span(), "only ARG may stand before the first FROM")));
        errors.throwIfErrors();
        List<BuildStage> stages = new ArrayList<>();
        for (int i = 0; i < starts.length; i++) {
            stages.add(new BuildStage(
                    i,
                    all.get(starts[i]),
                    all.subList(starts[i] + 1, i + 1 < starts.length ? starts[i + 1] : all.size())));
        }
        return new ParsedDockerfile(source, lines.escape(), globals, List.copyOf(stages), lines.comments());
    }

    private Instruction instruction(String text, LogicalLine line) {
        List<String> split = Words.firstAndRest(text);
        Keyword keyword = keyword(split.get(0));
        InstructionFlags flags = new InstructionFlags();
        String rest = flags.read(keyword, split.get(1), lines.escape());
        String list = keyword == Keyword.HEALTHCHECK ? Words.firstAndRest(rest).get(1) : rest;
        List<String> json = takesJson(keyword) ? Words.ofJson(list) : null;
        List<Heredoc> heredocs = keyword.takesHeredocs() && json == null ? heredocs(rest) : List.of();
        List<String> words = words(keyword, rest, json, line);
        return new Instruction(keyword, flags, words, json != null, heredocs, line, lines.span());
    }

    private static Keyword keyword(String word) {
        Keyword keyword = Keyword.named(word);
        if (keyword == null) {
            String nearest = Suggestions.didYouMean(
                    word, Stream.of(Keyword.values()).map(Keyword::name).toList());
            throw new IllegalArgumentException("unknown instruction " + Text.quote(word) + "; "
                    + Objects.requireNonNullElse(nearest, "does the line before it lack a backslash?"));
        }
        return keyword;
    }

    private static boolean takesJson(Keyword keyword) {
        return switch (keyword) {
            case ADD, CMD, COPY, ENTRYPOINT, HEALTHCHECK, RUN, SHELL, VOLUME -> true;
            case ARG, ENV, EXPOSE, FROM, LABEL, MAINTAINER, ONBUILD, STOPSIGNAL, USER, WORKDIR -> false;
        };
    }

    private List<Heredoc> heredocs(String arguments) {
        List<Heredoc> heredocs = new ArrayList<>();
        for (String word : arguments.contains("<<") ? Words.ofShell(arguments) : List.<String>of()) {
            Heredoc opening = Heredoc.openedBy(word);
            // With a space, it may be arithmetic, as in $((1 << 20)).
            if (opening != null && (!word.contains("<< ") || lines.isAhead(opening.name()))) {
                heredocs.add(lines.readText(opening));
            }
        }
        return heredocs;
    }

    private List<String> words(Keyword keyword, String rest, @Nullable List<String> json, LogicalLine line) {
        return switch (keyword) {
            case RUN, CMD, ENTRYPOINT -> json != null ? json : List.of(rest);
            case ADD, COPY ->
                atLeast(2, json != null ? json : Words.atSpaces(rest), keyword + " needs a source and a destination");
            case VOLUME -> atLeast(1, json != null ? json : Words.atSpaces(rest), "VOLUME needs a path");
            case EXPOSE -> atLeast(1, Words.atSpaces(rest), "EXPOSE needs a port");
            case SHELL ->
                atLeast(1, json != null ? json : List.of(), "SHELL needs a JSON list, such as [\"/bin/bash\", \"-c\"]");
            case MAINTAINER, STOPSIGNAL, USER, WORKDIR ->
                atLeast(1, rest.isEmpty() ? List.of() : List.of(rest), keyword + " needs an argument");
            case ARG -> arguments(rest);
            case ENV, LABEL -> pairs(keyword, rest);
            case FROM -> from(Words.atSpaces(rest));
            case HEALTHCHECK -> healthcheck(Words.firstAndRest(rest), json);
            case ONBUILD -> List.of(trigger(rest, line));
        };
    }

    private List<String> arguments(String rest) {
        List<String> words = atLeast(1, Words.outsideQuotes(rest, lines.escape()), "ARG needs a name");
        require(words.stream().noneMatch(word -> word.startsWith("=")), "ARG needs a name before the `=`");
        return words;
    }

    private List<String> pairs(Keyword keyword, String rest) {
        String usage = keyword + " needs a name and a value, as in " + keyword + " name=value";
        List<String> words = atLeast(1, Words.outsideQuotes(rest, lines.escape()), usage);
        if (!words.get(0).contains("=")) {
            List<String> pair = Words.firstAndRest(rest);
            require(!pair.get(1).isEmpty(), usage);
            return pair;
        }
        List<String> pairs = new ArrayList<>();
        for (String word : words) {
            require(word.indexOf('=') > 0, Text.quote(word) + " is not name=value; put a value with spaces in quotes");
            pairs.addAll(List.of(word.split("=", 2)));
        }
        return pairs;
    }

    private static List<String> from(List<String> words) {
        require(
                words.size() == 1 || (words.size() == 3 && words.get(1).equalsIgnoreCase("as")),
                "write FROM image, or FROM image AS name");
        require(
                words.size() == 1 || STAGE_NAME.matcher(words.get(2)).matches(),
                "a stage's name starts with a letter, and goes on with letters, digits, `_`, `.` and `-`");
        return words;
    }

    /** The test as an image's config holds it. */
    private static List<String> healthcheck(List<String> typeAndCommand, @Nullable List<String> json) {
        String command = typeAndCommand.get(1);
        if (typeAndCommand.get(0).equalsIgnoreCase("NONE") && command.isEmpty()) {
            return List.of("NONE");
        }
        require(
                typeAndCommand.get(0).equalsIgnoreCase("CMD")
                        && !command.isEmpty()
                        && !List.of().equals(json),
                "write HEALTHCHECK CMD and a command, or HEALTHCHECK NONE");
        return json == null
                ? List.of("CMD-SHELL", command)
                : Stream.concat(Stream.of("CMD"), json.stream()).toList();
    }

    /** The text of the instruction after {@code ONBUILD}. Docker checks the rest of it only when it is triggered. */
    private String trigger(String rest, LogicalLine line) {
        Keyword keyword = Keyword.named(Words.firstAndRest(rest).get(0));
        require(!rest.isEmpty(), "ONBUILD needs an instruction");
        require(
                keyword != Keyword.ONBUILD && keyword != Keyword.FROM && keyword != Keyword.MAINTAINER,
                keyword + " cannot follow ONBUILD");
        return keyword != null && keyword.takesHeredocs()
                ? Heredoc.appended(rest, instruction(rest, line).heredocs())
                : rest;
    }

    private static List<String> atLeast(int count, List<String> words, String message) {
        require(words.size() >= count, message);
        return words;
    }

    private static void require(boolean condition, String message) {
        if (!condition) {
            throw new IllegalArgumentException(message);
        }
    }
}
