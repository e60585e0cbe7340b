package dev.modus.internal.backend.stepwise;

import dev.modus.build.BuildRequest;
import dev.modus.build.ProgressListener;
import dev.modus.internal.concurrent.KeyedLock;
import dev.modus.internal.files.context.BuildContext;
import dev.modus.internal.files.usage.UserDirectories;
import dev.modus.internal.transport.remote.Downloads;
import dev.modus.internal.transport.remote.Fetched;
import dev.modus.internal.transport.remote.GitCheckouts;
import dev.modus.internal.util.Text;
import dev.modus.plan.Download;
import dev.modus.plan.Folder;
import dev.modus.plan.Git;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;

/** Opens the bases that are only files. Each is opened once, however many steps and platforms use it. */
final class FileBases {
    private final BuildRequest request;
    private final ProgressListener progress;
    private final Map<String, String> environment;
    private final KeyedLock opening = new KeyedLock();
    private final Map<String, SourceFiles> opened = new ConcurrentHashMap<>();

    FileBases(BuildRequest request, ProgressListener progress, Map<String, String> environment) {
        this.environment = environment;
        this.request = request;
        this.progress = progress;
    }

    SourceFiles download(Download download, StepReport report) throws IOException, InterruptedException {
        report.cached();
        return once("download " + download.url() + " " + download.checksum(), () -> {
            report.notCached();
            Downloads downloads = new Downloads(UserDirectories.cache(environment), environment);
            Fetched fetched = downloads.fetch(download, report::transferred);

            return files(fetched, true, report);
        });
    }

    SourceFiles git(Git git, StepReport report) throws IOException, InterruptedException {
        report.cached();
        return once(Text.literal("git", List.of(git.url(), git.ref())) + git.keepGitDir(), () -> {
            report.notCached();
            Fetched fetched = new GitCheckouts(UserDirectories.cache(environment), environment).fetch(git);

            return files(fetched, false, report);
        });
    }

    private static SourceFiles files(Fetched fetched, boolean hasOwnTimes, StepReport report) {
        if (fetched.cached()) {
            report.cached();
        }
        return new SourceFiles(fetched.tree(), fetched.id(), hasOwnTimes);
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
