package dev.modus.internal.files.context;

import dev.modus.internal.files.tree.Glob;
import dev.modus.internal.source.TextDecoder;
import dev.modus.internal.util.ImagePaths;
import dev.modus.internal.util.Text;
import dev.modus.source.Diagnostic;
import dev.modus.source.ModusException;
import dev.modus.source.Source;
import dev.modus.source.Span;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributes;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.function.Consumer;

/** The patterns of a {@code .dockerignore} file, applied as Docker applies them. */
public final class IgnoreRules {
    static final String FILE_NAME = ".dockerignore";
    private static final long MAX_BYTES = 16 << 20;

    /**
     * The outcome of the rules for one path.
     *
     * @param matched the rules that matched it or a directory above it, and so match all that is below it
     */
    public record Verdict(boolean ignored, BitSet matched) {
        public static final Verdict ROOT = new Verdict(false, new BitSet());
    }

    private record Rule(String pattern, Glob glob, boolean exception) {}

    private final List<Rule> rules;

    private IgnoreRules(List<Rule> rules) {
        this.rules = rules;
    }

    /** The rules of a context. A file that is there and cannot be read is an error: it may be hiding secrets. */
    static IgnoreRules read(Path context, String name, Consumer<Diagnostic> notices) {
        Path file = context.resolve(HostNames.path(name));
        if (!Files.exists(file, LinkOption.NOFOLLOW_LINKS)) {
            return new IgnoreRules(List.of());
        }
        try {
            BasicFileAttributes attributes = Files.readAttributes(file, BasicFileAttributes.class);
            if (!attributes.isRegularFile() || attributes.size() > MAX_BYTES) {
                throw new IOException("it is not a regular file of at most 16 MiB");
            }
            return parse(name, Files.readAllBytes(file), notices);
        } catch (IOException e) {
            String link = Files.isSymbolicLink(file) ? ", a symbolic link" : "";
            throw new ModusException(
                    Diagnostic.error(null, "cannot read " + file + link + ": " + Text.reason(e))
                            .withHelp("repair it or remove it; without its rules, files that it hides would be copied"),
                    e);
        }
    }

    /** Reads the bytes of a {@code .dockerignore} file. */
    public static IgnoreRules parse(byte[] bytes, Consumer<Diagnostic> notices) {
        return parse(FILE_NAME, bytes, notices);
    }

    private static IgnoreRules parse(String name, byte[] bytes, Consumer<Diagnostic> notices) {
        Source source = TextDecoder.decode(name, bytes, notices);
        List<Rule> rules = new ArrayList<>();
        List<Diagnostic> errors = new ArrayList<>();
        int start = 0;
        for (String line : source.text().split("\n", -1)) {
            Span place = new Span(source, start, start + line.length());
            start = place.end() + 1;
            try {
                if (!line.startsWith("#") && !trim(line).isEmpty()) {
                    rules.add(rule(trim(line), true));
                    warnOfWindowsPath(place, notices);
                }
            } catch (IllegalArgumentException e) {
                errors.add(Diagnostic.error(place, "this pattern is not valid: " + e.getMessage()));
            }
        }
        if (!errors.isEmpty()) {
            throw new ModusException(errors);
        }
        return new IgnoreRules(rules);
    }

    /**
     * The rules of {@code ::exclude}. As in Docker, and unlike in the file, one that starts with a slash matches nothing.
     *
     * @throws IllegalArgumentException with a message for the user
     */
    public static IgnoreRules ofExcludes(List<String> patterns) {
        return new IgnoreRules(patterns.stream()
                .map(IgnoreRules::trim)
                .filter(pattern -> !pattern.isEmpty())
                .map(pattern -> rule(pattern, false))
                .toList());
    }

    private static Rule rule(String line, boolean dropsRoot) {
        boolean exception = line.startsWith("!");
        String pattern = exception ? trim(line.substring(1)) : line;
        if (pattern.isEmpty()) {
            throw new IllegalArgumentException("`!` must be followed by what to keep");
        }
        String clean = ImagePaths.clean(pattern);
        String relative = dropsRoot && clean.startsWith("/") && clean.length() > 1 ? clean.substring(1) : clean;
        return new Rule(relative, Glob.ofPath(relative), exception);
    }

    /** The rules in the form that BuildKit takes. */
    public List<String> patterns() {
        return rules.stream()
                .map(rule -> (rule.exception ? "!" : "") + rule.pattern)
                .toList();
    }

    /** Go's idea of white space includes the no-break spaces, and Java's does not. */
    private static String trim(String text) {
        int start = 0;
        int end = text.length();
        while (start < end && isSpace(text.charAt(start))) {
            start++;
        }
        while (start < end && isSpace(text.charAt(end - 1))) {
            end--;
        }
        return text.substring(start, end);
    }

    private static boolean isSpace(char c) {
        return Character.isSpaceChar(c) || (c >= '\t' && c <= '\r') || c == 0x85;
    }

    private static void warnOfWindowsPath(Span line, Consumer<Diagnostic> notices) {
        String text = line.text();
        int backslash = text.indexOf('\\');
        if (backslash >= 0 && backslash + 1 < text.length() && Character.isLetterOrDigit(text.charAt(backslash + 1))) {
            notices.accept(Diagnostic.warning(line, "a backslash does not separate directories in a pattern")
                    .withHelp("write `/` instead"));
        }
    }

    /**
     * Judges a path that is relative to the context. The last rule that matches wins. As in Docker, a rule that could
     * not change the outcome for a directory is not tried on it, and so does not carry over to what it holds.
     */
    public Verdict judge(String path, Verdict parent) {
        BitSet matched = parent.matched;
        boolean ignored = false;
        for (int i = 0; i < rules.size(); i++) {
            Rule rule = rules.get(i);
            if (!matched.get(i) && rule.exception == ignored && rule.glob.matches(path)) {
                matched = (BitSet) matched.clone();
                matched.set(i);
            }
            if (matched.get(i)) {
                ignored = !rule.exception;
            }
        }
        return new Verdict(ignored, matched);
    }

    /** Whether an exception might keep something below an ignored directory, which must then be looked into. */
    public boolean mayKeepBelow(String directory) {
        return rules.stream().anyMatch(rule -> rule.exception && rule.glob.canContinue(directory + "/"));
    }
}
