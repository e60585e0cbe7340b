package dev.modus;

import dev.modus.internal.step.GitRefs;
import dev.modus.internal.util.Text;
import dev.modus.source.Diagnostic;
import dev.modus.source.ModusException;
import dev.modus.source.Source;
import dev.modus.source.Span;
import java.util.ArrayList;
import java.util.List;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Reads a {@link Lockfile}. It refuses all that it does not understand, because a skipped line would lose its pin. */
final class LockfileParser {
    private static final Pattern BLANKS = Pattern.compile("[ \\t]+");
    private static final Pattern EDGES = Pattern.compile("^\\h+|\\h+$");
    private static final Pattern CONFLICT = Pattern.compile("(<{7}|={7}|>{7}|\\|{7}).*");
    private static final Pattern DIGEST =
            Pattern.compile("sha256:[0-9a-f]{64}|sha384:[0-9a-f]{96}|sha512:[0-9a-f]{128}");
    private static final Pattern WEB_ADDRESS = Pattern.compile("https?://[^/?#]\\P{Cntrl}*");
    private static final Pattern GIT_ADDRESS =
            Pattern.compile("(?:(?:https?|git|ssh)://[^-/#]|\\w[\\w.-]*@\\w[\\w.-]*:)[^#\\p{Cntrl}]*");
    private static final Pattern GIT_REF = Pattern.compile("(?!-)[^\\p{Cntrl}:~^?*\\[\\\\]+");
    private static final String RESTORE = "restore the file, or delete it and run `modus lock`";

    private final Source source;
    private final NavigableMap<LockKey, Lockfile.Entry> entries = new TreeMap<>();
    private final List<String> comments = new ArrayList<>();
    private @Nullable List<String> heading;
    private boolean ended;

    LockfileParser(Source source) {
        this.source = source;
    }

    Lockfile parse() {
        String[] lines = source.text().split("\n", -1);
        Span last = source.line(1);
        for (int i = 0; i < lines.length; i++) {
            String text = EDGES.matcher(lines[i]).replaceAll("");
            if (!text.isEmpty()) {
                last = source.line(i + 1);
                line(text, last);
            }
        }
        if (heading == null || !ended) {
            throw error(last, "the lock file is cut short: it has no line `end`", RESTORE);
        }
        return new Lockfile(source.name(), heading, entries, comments);
    }

    private void line(String text, Span place) {
        if (text.startsWith("#")) {
            comments.add(text);
        } else if (CONFLICT.matcher(text).matches()) {
            throw error(
                    place,
                    "the lock file has a merge conflict",
                    "delete the markers, keep one line for each name, and run `modus lock`");
        } else if (heading == null) {
            version(List.of(BLANKS.split(text, -1)), place);
            heading = takeComments();
        } else if (ended) {
            throw error(place, "the lock file goes on after its line `end`", "move this line above that one");
        } else if (text.equals("end")) {
            ended = true;
        } else {
            entry(List.of(BLANKS.split(text, -1)), place);
        }
    }

    private static void version(List<String> words, Span place) {
        if (words.size() != 2
                || !words.get(0).equals("version")
                || !words.get(1).matches("[1-9][0-9]*")) {
            throw error(place, "a lock file starts with the line `version " + Lockfile.VERSION + "`", RESTORE);
        } else if (!words.get(1).equals(Lockfile.VERSION)) {
            throw error(
                    place,
                    "the lock file has version " + words.get(1) + ", and this Modus reads version " + Lockfile.VERSION,
                    "install a newer Modus");
        }
    }

    private void entry(List<String> words, Span place) {
        LockKey key = key(words, place);
        String pin = words.get(words.size() - 1);
        boolean isGit = key.kind() == LockKey.Kind.GIT;
        if (!pin.equals(Lockfile.UNPINNED) && !isPin(key, pin)) {
            throw error(
                    place,
                    Text.quote(pin)
                            + (isGit
                                    ? " is no commit, which has 40 or 64 lower-case hexadecimal digits"
                                    : " is no digest, which is `sha256:` and 64 lower-case hexadecimal digits"),
                    "mend the line, or delete it and run `modus lock`");
        }
        Lockfile.Entry first = entries.get(key);
        if (first == null) {
            entries.put(key, new Lockfile.Entry(pin, place, takeComments()));
        } else if (!first.pin().equals(pin)) {
            throw new ModusException(Diagnostic.error(place, key.shortName() + " has two different pins")
                    .withNote(first.place(), "the other one")
                    .withHelp("delete one of the two lines"));
        }
    }

    static boolean isPin(LockKey key, String text) {
        return key.kind() == LockKey.Kind.GIT
                ? GitRefs.isCommit(text)
                : DIGEST.matcher(text).matches();
    }

    private static LockKey key(List<String> words, Span place) {
        String kind = words.get(0);
        String name = words.size() > 1 ? words.get(1) : "";
        if (kind.equals("image") && words.size() == 3 && !name.contains("@")) {
            try {
                return LockKey.image(name);
            } catch (IllegalArgumentException e) {
                throw error(place, String.valueOf(e.getMessage()), "mend the line, or delete it and run `modus lock`");
            }
        } else if (kind.equals("download")
                && words.size() == 3
                && WEB_ADDRESS.matcher(name).matches()) {
            return LockKey.download(name);
        } else if (kind.equals("git")
                && words.size() == 4
                && GIT_ADDRESS.matcher(name).matches()
                && GIT_REF.matcher(words.get(2)).matches()) {
            return LockKey.git(name, words.get(2));
        }
        throw error(
                place,
                "this line of the lock file is damaged or cut short",
                "a line is `image NAME:TAG DIGEST`, `git URL REF COMMIT` or `download URL DIGEST`");
    }

    private List<String> takeComments() {
        List<String> taken = List.copyOf(comments);
        comments.clear();
        return taken;
    }

    private static ModusException error(Span place, String message, String help) {
        return new ModusException(Diagnostic.error(place, message).withHelp(help));
    }
}
