package dev.modus.internal.files.layer;

import dev.modus.internal.files.context.HostNames;
import dev.modus.internal.files.tree.ByteText;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;

/** Makes symbolic links on this machine whose targets are exactly as given. */
final class HostLinks {
    /** Both arguments are octal escapes. The x keeps the shell from dropping a final line feed. */
    private static final String SCRIPT =
            "t=$(printf \"$1\"x) p=$(printf \"$2\"x) && exec ln -s -- \"${t%x}\" \"${p%x}\"";

    private HostLinks() {}

    /** Some JDKs have no path with a doubled slash, so {@code ln} makes a link to such a target. */
    static void create(Path link, String target) throws IOException {
        Path path = HostNames.path(target);
        if (HostNames.text(path).equals(target)
                || !link.getFileSystem().supportedFileAttributeViews().contains("unix")) {
            Files.createSymbolicLink(link, path);
            return;
        }
        Process ln = new ProcessBuilder("/bin/sh", "-c", SCRIPT, "sh", octal(target), octal(HostNames.text(link)))
                .redirectErrorStream(true)
                .start();
        String output = ByteText.decode(ln.getInputStream().readAllBytes());
        if (ln.onExit().join().exitValue() != 0) {
            throw new IOException("cannot make the link " + link + ": " + output.strip());
        }
    }

    private static String octal(String text) {
        StringBuilder escapes = new StringBuilder();
        for (byte b : ByteText.encode(text)) {
            escapes.append('\\').append(Integer.toOctalString(b & 0xff));
        }
        return escapes.toString();
    }
}
