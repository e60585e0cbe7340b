package dev.modus.internal.image.oci;

import dev.modus.internal.util.Text;
import dev.modus.source.Diagnostic;
import dev.modus.source.ModusException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** A temporary layout under {@code TMPDIR} that only its owner can read, made when first asked for. */
public final class TempLayout implements AutoCloseable {
    /** The advice for when writing to it fails. */
    public static final String HELP = "set TMPDIR to a folder with room for the images";

    private final Path parent;
    private @Nullable TempPath folder;
    private @Nullable OciLayout layout;

    public TempLayout(Map<String, String> environment) {
        parent = HostDirectories.temporary(environment);
    }

    public synchronized OciLayout layout() {
        if (layout == null) {
            folder = TempPath.in(parent);
            try {
                Files.createDirectory(folder.path());
                if (parent.getFileSystem().supportedFileAttributeViews().contains("posix")) {
                    Files.setPosixFilePermissions(folder.path(), PosixFilePermissions.fromString("rwx------"));
                }
            } catch (IOException e) {
                throw new ModusException(
                        Diagnostic.error(null, "cannot make a temporary folder in " + parent + ": " + Text.reason(e))
                                .withHelp(HELP),
                        e);
            }
            layout = new OciLayout(folder.path());
        }
        return layout;
    }

    @Override
    public synchronized void close() {
        if (folder != null) {
            folder.close();
        }
    }
}
