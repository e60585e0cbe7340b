package dev.modus.internal.backend.stepwise;

import dev.modus.build.BuildRequest;
import dev.modus.build.ProgressListener;
import dev.modus.internal.concurrent.KeyedLock;
import dev.modus.internal.files.context.BuildContext;
import dev.modus.plan.Folder;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;

/** Opens the bases that are only files. Each is opened once, however many steps and platforms use it. */
final class FileBases {
    private final BuildRequest request;
    private final ProgressListener progress;
    private final KeyedLock opening = new KeyedLock();
    private final Map<String, SourceFiles> opened = new ConcurrentHashMap<>();

    FileBases(BuildRequest request, ProgressListener progress) {
        this.request = request;
        this.progress = progress;
    }

    SourceFiles folder(Folder folder) throws IOException, InterruptedException {
        return once(
                folder.toString(),
                () -> SourceFiles.of(BuildContext.openFolder(request.context(), folder, progress::notice)));
    }

    SourceFiles directory(Path directory) throws IOException, InterruptedException {
        return once("directory " + directory, () -> SourceFiles.of(BuildContext.open(directory, progress::notice)));
    }

    private SourceFiles once(String key, KeyedLock.Work<SourceFiles, IOException> open)
            throws IOException, InterruptedException {
        return opening.holding(key, () -> {
            SourceFiles files = opened.get(key);
            if (files == null) {
                files = open.get();
                opened.put(key, files);
            }
            return files;
        });
    }
}
