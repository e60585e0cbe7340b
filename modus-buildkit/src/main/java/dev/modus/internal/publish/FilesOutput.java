package dev.modus.internal.publish;

import static java.nio.file.LinkOption.NOFOLLOW_LINKS;

import dev.modus.build.BuildRequest;
import dev.modus.build.ProgressListener;
import dev.modus.internal.backend.Answers;
import dev.modus.internal.concurrent.Parallel;
import dev.modus.internal.files.layer.ImageFiles;
import dev.modus.internal.image.oci.HostDirectories;
import dev.modus.internal.image.oci.StoredManifest;
import dev.modus.internal.image.oci.TempPath;
import dev.modus.internal.util.Text;
import dev.modus.source.Diagnostic;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.Objects;

/**
 * {@code --output files:DIR}. Everything is unpacked under another name first and then renamed into place. In a folder that
 * exists, files of the same name are replaced and all others stay.
 */
final class FilesOutput {
    private record Move(Path from, Path to) {}

    private final BuildRequest request;
    private final ProgressListener progress;

    FilesOutput(BuildRequest request, ProgressListener progress) {
        this.request = request;
        this.progress = progress;
    }

    void write(List<ExportedAnswer> exportedAnswers, Path path) throws IOException, InterruptedException {
        Path directory = OutputPaths.real(path);
        // The names come from all answers, so that a name does not depend on which of them failed.
        Map<String, String> names = FolderNames.of(Answers.of(request.plans()));
        int limit = Math.min(request.exportConcurrency(), Runtime.getRuntime().availableProcessors());
        try (TempPath staged = OutputPaths.staging(directory)) {
            Files.createDirectory(staged.path());
            Parallel.each(exportedAnswers, limit, exported -> {
                String name = names.getOrDefault(exported.image().literal(), "");
                unpack(exported, staged.path().resolve(name));
            });
            List<Runnable> relock = new ArrayList<>();
            try {
                for (Move move : moves(staged.path(), directory, relock)) {
                    apply(move);
                }
            } finally {
                relock.forEach(Runnable::run);
            }
        } catch (UncheckedIOException e) {
            throw Objects.requireNonNull(e.getCause());
        }
    }

    private void unpack(ExportedAnswer exported, Path folder) {
        for (StoredManifest image : exported.manifests()) {
            String platform = String.valueOf(image.descriptor().platform()).replace('/', '_');
            try {
                Path root = Files.createDirectories(request.plans().size() > 1 ? folder.resolve(platform) : folder);
                List<String> leftOut = ImageFiles.extract(image.manifest().layers(), image.blobs(), root);
                if (!leftOut.isEmpty()) {
                    progress.notice(Diagnostic.notice(
                            null,
                            "left " + Text.count(leftOut.size(), "special file") + " of "
                                    + exported.image().literal() + " out of its folder, such as "
                                    + leftOut.get(0)));
                }
            } catch (IOException e) {
                throw new UncheckedIOException(e);
            }
        }
    }

    /**
     * Plans the renames that merge one tree into another. No link is followed, and conflicts are found before anything
     * moves.
     */
    private static List<Move> moves(Path staged, Path directory, List<Runnable> relock) throws IOException {
        List<Move> moves = new ArrayList<>();
        Deque<Move> open = new ArrayDeque<>(List.of(new Move(staged, directory)));
        while (!open.isEmpty()) {
            Move next = open.pop();
            if (!Files.isDirectory(next.to(), NOFOLLOW_LINKS)) {
                moves.add(next);
            } else if (Files.isDirectory(next.from(), NOFOLLOW_LINKS)) {
                unlock(next.from());
                if (unlock(next.to())) {
                    relock.add(() -> HostDirectories.setWritable(next.to(), false));
                }
                for (Path child : OutputPaths.entries(next.from())) {
                    open.push(new Move(child, next.to().resolve(child.getFileName())));
                }
            } else if (OutputPaths.entries(next.to()).isEmpty()) {
                moves.add(next);
            } else {
                throw new IOException(next.to() + " is a folder with content, and the image has a file of that name");
            }
        }
        return moves;
    }

    private static void apply(Move move) throws IOException {
        // A rename cannot replace a file with a directory or the reverse, nor move a read-only directory.
        boolean directory = Files.isDirectory(move.from(), NOFOLLOW_LINKS);
        if (directory != Files.isDirectory(move.to(), NOFOLLOW_LINKS)) {
            Files.deleteIfExists(move.to());
        }
        boolean unlocked = directory && unlock(move.from());
        Files.move(move.from(), move.to(), StandardCopyOption.ATOMIC_MOVE);
        if (unlocked) {
            HostDirectories.setWritable(move.to(), false);
        }
    }

    /** Makes a read-only directory writable, and says whether it was one. */
    private static boolean unlock(Path directory) {
        return !Files.isWritable(directory) && HostDirectories.setWritable(directory, true);
    }
}
