package dev.modus.internal.backend.stepwise.docker;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import dev.modus.internal.files.layer.FlatImage;
import dev.modus.internal.files.tree.ByteContent;
import dev.modus.internal.files.tree.FileEntry;
import dev.modus.internal.files.tree.FileTree;
import dev.modus.internal.files.tree.Owner;
import dev.modus.internal.util.Text;
import dev.modus.plan.Run;
import dev.modus.source.Diagnostic;
import dev.modus.source.ModusException;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.time.Instant;
import java.util.List;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Watches the three files that an engine mounts in a container, where a run's changes would be lost. As in {@code docker
 * build}, a new {@code /etc/hostname} goes into the layer, and the other two must not be written.
 */
final class NetworkFiles {
    static final String HOSTNAME = "/etc/hostname";
    /** The hostname comes first. */
    static final List<String> PATHS = List.of(HOSTNAME, "/etc/hosts", "/etc/resolv.conf");

    /** Prints each file and a zero byte, with nothing but the shell. */
    private static final String PRINT = "for file in " + String.join(" ", PATHS) + "; do line=;"
            + " [ -f $file ] && while IFS= read -r line; do printf '%s\\n' \"$line\"; done <$file;"
            + " printf '%s\\0' \"$line\"; done";

    /** Ends what a run left in the background. The parent id is 0 only in a process namespace of the container's own. */
    private static final String KILL_ALL = "[ $PPID != 0 ] || kill -9 -1; ";

    private final Container container;
    private final RunShell shell;
    private final Supplier<FlatImage> image;
    private final Instant now = Instant.now();
    private FileEntry directory = FileEntry.directory("/etc", 0755, Owner.ROOT, now);
    private FileEntry hostname = FileEntry.file(HOSTNAME, 0644, Owner.ROOT, now, ByteContent.EMPTY);
    private @Nullable String imageHostname;
    private List<String> before = List.of();
    private List<String> after = List.of();

    /** {@code image} downloads the container's image, which is the only way to the file beneath a mount. */
    NetworkFiles(Container container, RunShell shell, Supplier<FlatImage> image) {
        this.container = container;
        this.shell = shell;
        this.image = image;
    }

    /**
     * Notes the files, and returns whether the shell printed them. If a command names {@code /etc/hostname}, it is shown the
     * image's and not the engine's.
     */
    boolean beforeRuns(List<Run> runs) throws InterruptedException {
        before = runs.stream().anyMatch(run -> run.command().contains(HOSTNAME))
                ? print(
                        "printf %s \"$1\" >" + HOSTNAME + "; ",
                        List.of(new String(imageHostname().getBytes(ISO_8859_1), UTF_8)))
                : print("", List.of());
        return !before.isEmpty();
    }

    /** Ends the processes that a run left behind, and checks what it did to the files. */
    void afterRun() throws InterruptedException {
        after = print(KILL_ALL, List.of());
        for (int i = 1; i < Math.min(before.size(), after.size()); i++) {
            if (!before.get(i).equals(after.get(i))) {
                throw new ModusException(Diagnostic.error(
                                null, "the command wrote to " + PATHS.get(i) + ", which is read-only during a build")
                        .withHelp("give the build a host with --add-host, or put the file in the image with `copy`"));
            }
        }
    }

    /** The entries to add to the layer: none, or {@code /etc} and the new {@code /etc/hostname}. */
    List<FileEntry> written() {
        if (before.isEmpty() || after.isEmpty() || before.get(0).equals(after.get(0))) {
            return List.of();
        }
        String old = imageHostname();
        String content = after.get(0);
        // What was appended to the engine's file belongs after the image's.
        if (content.startsWith(before.get(0))) {
            content = old + content.substring(before.get(0).length());
        }
        return List.of(directory, hostname.withMtime(now).withContent(new ByteContent(content.getBytes(ISO_8859_1))));
    }

    /** Reads the image's file once, with one character for each byte. */
    private String imageHostname() {
        if (imageHostname == null) {
            try (FlatImage saved = image.get()) {
                FileTree files = saved.read();
                FileEntry etc = files.find(directory.path());
                FileEntry file = files.find(HOSTNAME);
                directory = etc != null && etc.isDirectory() ? etc : directory;
                hostname = file != null && file.type() == FileEntry.Type.FILE ? file : hostname;
                try (InputStream in = hostname.content().open()) {
                    imageHostname = new String(in.readAllBytes(), ISO_8859_1);
                }
            } catch (IOException e) {
                throw new ModusException(
                        Diagnostic.error(null, "cannot read " + HOSTNAME + " in the image: " + Text.reason(e)), e);
            }
        }
        return imageHostname;
    }

    /** The content of each file. The list is empty if a run has removed the shell. */
    private List<String> print(String first, List<String> arguments) throws InterruptedException {
        ByteArrayOutputStream out = new ByteArrayOutputStream();
        int code = container.run(Container.asRoot(shell.script(first + PRINT, arguments), "/"), (stream, chunk) -> {
            if (stream == 1) {
                out.writeBytes(chunk);
            }
        });
        if (code == Container.KILLED) {
            throw new ModusException(Diagnostic.error(null, "the processes in the step's container were killed"));
        }
        List<String> files = List.of(out.toString(ISO_8859_1).split("\0", -1));
        return code == 0 && files.size() > PATHS.size() ? files.subList(0, PATHS.size()) : List.of();
    }
}
