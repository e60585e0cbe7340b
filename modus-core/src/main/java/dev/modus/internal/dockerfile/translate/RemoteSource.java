package dev.modus.internal.dockerfile.translate;

import dev.modus.internal.lang.builtin.Operation;
import dev.modus.internal.util.Text;
import dev.modus.plan.Download;
import java.util.List;
import java.util.regex.Pattern;

/**
 * What {@code ADD} fetches: a download or a git repository.
 *
 * @param image the step that fetches it
 * @param path what to copy out of that image
 */
record RemoteSource(Call image, Word path) {
    private static final Pattern HTTP = Pattern.compile("(?s)https?://.*");
    private static final Pattern GIT =
            Pattern.compile("(?s)https?://[^/?#]*+/[^?#]*\\.git(?:[?#].*)?|(?:git|ssh)://.*|[\\w-]++@[\\w.-]++:.*");

    static boolean isRemote(String source) {
        return HTTP.matcher(source).matches() || GIT.matcher(source).matches();
    }

    /** The address has no variable of the image, and neither has the checksum, which is empty if there is none. */
    static RemoteSource of(Word address, Word checksum, boolean keepGitDir) {
        return GIT.matcher(address.sample()).matches()
                ? git(address, checksum, keepGitDir)
                : download(address, checksum);
    }

    boolean isGit() {
        return image.operation() == Operation.GIT;
    }

    private static RemoteSource download(Word url, Word checksum) {
        Call download = Call.of(Operation.DOWNLOAD, Call.Argument.verbatim(url));
        String name = new Download(url.sample(), null).fileName();
        // The image holds just one file, so a wildcard finds it whatever its name is.
        Word path = Word.of(url.constant() != null && name.matches("[\\w.+~@-]+") ? "/" + name : "/*");
        return new RemoteSource(checksum.isEmpty() ? download : download.plus(Call.Argument.verbatim(checksum)), path);
    }

    /** An address is {@code URL#ref:folder}, or {@code URL?ref=...&subdir=...}. */
    private static RemoteSource git(Word address, Word checksum, boolean keepGitDir) {
        List<Word> atFragment = cut(address, "#");
        List<Word> atQuery = cut(atFragment.get(0), "?");
        List<Word> fragment = cut(atFragment.get(1), ":");
        Word ref = fragment.get(0);
        Word folder = fragment.get(1);
        Word commit = checksum;
        boolean keeps = keepGitDir;
        for (Word option :
                atQuery.get(1).isEmpty() ? List.<Word>of() : atQuery.get(1).split("&")) {
            List<Word> pair = cut(option, "=");
            Word value = pair.get(1).constant() == null
                    ? pair.get(1)
                    : Word.of(Text.percentDecoded(pair.get(1).sample()));
            switch (pair.get(0).sample()) {
                case "ref" -> ref = value;
                case "tag" -> ref = qualified("refs/tags/", value);
                case "branch" -> ref = qualified("refs/heads/", value);
                case "subdir" -> folder = value;
                case "checksum", "commit" -> commit = value;
                case "keep-git-dir" -> keeps = value.sample().matches("(?i)|1|t|true");
                default ->
                    throw new IllegalArgumentException("Modus does not support "
                            + Text.quote(pair.get(0).sample()) + " in the address of a git repository");
            }
        }
        if (!commit.isEmpty() && !commit.sample().matches("\\p{XDigit}{40}|\\p{XDigit}{64}")) {
            throw new IllegalArgumentException(
                    "Modus takes only a whole commit id as the checksum of a git repository");
        }
        // Fetching the commit itself gives the files that checking the ref against it would.
        Call git = Call.of(
                Operation.GIT,
                Call.Argument.verbatim(atQuery.get(0)),
                Call.Argument.verbatim(commit.isEmpty() ? ref : commit));
        return new RemoteSource(
                keeps && folder.isEmpty() ? git.plus(Call.Argument.verbatimList(List.of("keep-git-dir"))) : git,
                Word.of("/").plus(folder));
    }

    private static Word qualified(String prefix, Word ref) {
        return ref.start().startsWith(prefix) ? ref : Word.of(prefix).plus(ref);
    }

    /** What stands before the first separator, and what stands after it. */
    private static List<Word> cut(Word word, String separator) {
        List<Word> parts = word.split(separator);
        if (parts.get(0).sample().contains(separator)) {
            throw new IllegalArgumentException("Modus cannot import a git address whose `" + separator
                    + "` stands inside an ARG; give its parts as separate ARGs");
        }
        return List.of(
                parts.get(0),
                parts.stream()
                        .skip(1)
                        .reduce((left, right) -> left.plus(separator).plus(right))
                        .orElse(Word.EMPTY));
    }
}
