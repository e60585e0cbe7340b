package dev.modus.cli.flags;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.modus.build.Secret;
import dev.modus.internal.util.Text;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;

/** Reads the values of {@code --secret} and {@code --ssh}. */
final class Secrets {
    /**
     * This is BuildKit's limit on a secret's size. It applies to every builder, so that a Modusfile works the same on
     * each.
     */
    private static final int MAX_BYTES = 500 * 1024;

    private Secrets() {}

    /**
     * Parses a {@code --secret}. As in buildx, an id alone names an environment variable if there is one, and otherwise
     * a file.
     */
    static Map.Entry<String, Secret> parse(String text, Map<String, String> environment) {
        Fields fields = new Fields(text, "id", "src", "source", "env", "type");
        String id = fields.require("id");
        String variable = fields.take("env");
        String source = variable != null ? variable : fields.take("src");
        if (source == null) {
            source = fields.take("source");
        }
        boolean inEnvironment = variable != null || (source == null && environment.containsKey(id));
        String type = fields.take("type", inEnvironment ? "env" : "file");
        fields.finish();
        String name = source == null ? id : source;
        if (type.equals("env")) {
            String value = environment.get(name);
            if (value == null) {
                throw new IllegalArgumentException(
                        "the variable that " + Text.quote(id) + " is to come from is not set" + shown(name));
            }
            return Map.entry(id, new Secret(value.getBytes(UTF_8)));
        } else if (type.equals("file") && variable == null) {
            return Map.entry(id, read(Values.path(name)));
        }
        throw new IllegalArgumentException("the type is env, or file with src=FILE");
    }

    /**
     * Returns a name that is safe to print. Users often type {@code env=$TOKEN} by mistake, and the token must not
     * reach a log.
     */
    private static String shown(String name) {
        return name.matches("[A-Z_][A-Z_0-9]*") ? ": " + name : "; write env=NAME, with no $";
    }

    private static Secret read(Path file) {
        try (InputStream in = Files.newInputStream(file)) {
            byte[] value = in.readNBytes(MAX_BYTES + 1);
            if (value.length > MAX_BYTES) {
                throw new IllegalArgumentException(file + " is too large: a secret has at most 500 KiB");
            }
            return new Secret(value);
        } catch (IOException e) {
            throw new IllegalArgumentException("cannot read " + file + ": " + Text.reason(e), e);
        }
    }

    /** Returns the SSH agent's socket for {@code default} or {@code default=SOCKET}. */
    static Path agent(String text, Map<String, String> environment) {
        if (!namesAgent(text)) {
            throw new IllegalArgumentException("write --ssh, or --ssh default=SOCKET; with_ssh knows no other id");
        }
        String socket = text.equals("default")
                ? environment.getOrDefault("SSH_AUTH_SOCK", "")
                : text.substring("default=".length());
        if (socket.isEmpty()) {
            throw new IllegalArgumentException(
                    "SSH_AUTH_SOCK is not set; start an agent with `eval \"$(ssh-agent)\"` and `ssh-add`");
        }
        Path path = Values.path(socket);
        if (!Files.exists(path) || Files.isRegularFile(path) || Files.isDirectory(path)) {
            throw new IllegalArgumentException(path + " is no agent's socket; `ssh-add` puts a key file in an agent");
        }
        return path;
    }

    static boolean namesAgent(String word) {
        return word.equals("default") || word.startsWith("default=");
    }
}
