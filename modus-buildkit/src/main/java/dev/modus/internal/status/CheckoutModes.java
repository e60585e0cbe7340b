package dev.modus.internal.status;

import static java.nio.file.LinkOption.NOFOLLOW_LINKS;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/**
 * Git records only whether a file is executable, and the rest of a mode comes from the umask. The work tree may have been
 * checked out under another umask than this process has, so a fresh copy is given the one that most of its files show.
 */
final class CheckoutModes {
    private static final int TYPE = 0170000;
    private static final int DIRECTORY = 0040000;
    private static final int SYMLINK = 0120000;
    private static final int SETGID = 02000;

    /** A file of the copy whose mode is not the {@code wanted} one of the work tree, which some umask would give it. */
    private record Mismatch(Path file, int wanted, int umask) {}

    private CheckoutModes() {}

    /** A mode that the usual umask does not explain, as after {@code chmod 600} on one file, stays a difference. */
    static void match(Path copy, Path original) throws IOException {
        if (!Files.isDirectory(copy)
                || !copy.getFileSystem().supportedFileAttributeViews().contains("unix")) {
            return;
        }
        int[] votes = new int[01000];
        List<Mismatch> mismatches = new ArrayList<>();
        try (Stream<Path> files = Files.walk(copy)) {
            for (Path file : (Iterable<Path>) files::iterator) {
                int own = mode(file);
                int wanted = mode(original.resolve(copy.relativize(file)));
                int umask = umask(wanted);
                if ((own & TYPE) == (wanted & TYPE) && (own & TYPE) != SYMLINK && fits(own, wanted, umask)) {
                    votes[umask]++;
                    if (own != wanted) {
                        mismatches.add(new Mismatch(file, wanted, umask));
                    }
                }
            }
        }
        int usual = umask(mode(copy));
        for (int umask = 0; umask < votes.length; umask++) {
            usual = votes[umask] > votes[usual] ? umask : usual;
        }
        for (Mismatch mismatch : mismatches) {
            if (mismatch.umask == usual) {
                Files.setAttribute(mismatch.file, "unix:mode", mismatch.wanted & 07777);
            }
        }
    }

    /** A plain file shows nothing of the bits for executing, so those are taken to go with the bits for reading. */
    private static int umask(int mode) {
        int hidden = ~mode & 0666;
        return hidden | (hidden & 0444) >> 2;
    }

    /** Whether git would give a file that has {@code own} the {@code wanted} mode under a umask. */
    private static boolean fits(int own, int wanted, int umask) {
        int full = (own & 0100) == 0 ? 0666 : 0777;
        int inherited = (own & TYPE) == DIRECTORY ? SETGID : 0;
        return (umask & 0700) == 0 && (wanted & 07777 & ~inherited) == (full & ~umask);
    }

    private static int mode(Path file) {
        try {
            return (int) Files.getAttribute(file, "unix:mode", NOFOLLOW_LINKS);
        } catch (IOException gone) {
            return 0;
        }
    }
}
