package dev.modus.e2e;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import com.sun.net.httpserver.HttpExchange;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Map;
import java.util.Objects;

/** A git repository that a {@link WebServer} serves. The same script always gives the same commits. */
final class GitRepository {
    private static final Map<String, String> FIXED = Map.of(
            "GIT_CONFIG_GLOBAL", "/dev/null",
            "GIT_AUTHOR_NAME", "test",
            "GIT_AUTHOR_EMAIL", "test@example.com",
            "GIT_AUTHOR_DATE", "2024-01-01T00:00:00Z",
            "GIT_COMMITTER_NAME", "test",
            "GIT_COMMITTER_EMAIL", "test@example.com",
            "GIT_COMMITTER_DATE", "2024-01-01T00:00:00Z");

    /** Each header of a request, and the variable in which {@code git http-backend} expects it. */
    private static final Map<String, String> HEADERS = Map.of(
            "Content-Type", "CONTENT_TYPE",
            "Content-Encoding", "HTTP_CONTENT_ENCODING",
            "Git-Protocol", "HTTP_GIT_PROTOCOL");

    private final Path dir = Io.tempDir();
    private final String path;
    private final String url;

    /** Serves an empty repository, whose default branch is {@code main}, at a path such as {@code /app.git}. */
    GitRepository(WebServer server, String path) {
        this.path = path;
        this.url = server.url(path);
        shell("git init -q -b main; git config uploadpack.allowAnySHA1InWant true");
        server.handle(path + "/", this::answer);
    }

    String url() {
        return url;
    }

    /** Runs a script in the work tree, and returns its output. In it, {@code commit MESSAGE} commits every file. */
    String shell(String script) {
        return Command.shell("commit() { git add -A; git commit -q -m \"$1\"; }\n" + script)
                .env(FIXED)
                .in(dir)
                .succeeds()
                .out()
                .strip();
    }

    private void answer(HttpExchange exchange) throws IOException {
        Path request = Files.write(
                Io.tempDir().resolve("request"), exchange.getRequestBody().readAllBytes());
        Path response = request.resolveSibling("response");
        Command backend = Command.shell("git http-backend <\"$0\" >\"$1\"")
                .args(request, response)
                .env("GIT_PROJECT_ROOT", dir.resolve(".git"))
                .env("GIT_HTTP_EXPORT_ALL", "1")
                .env("REQUEST_METHOD", exchange.getRequestMethod())
                .env("PATH_INFO", exchange.getRequestURI().getPath().substring(path.length()))
                .env("QUERY_STRING", Objects.toString(exchange.getRequestURI().getRawQuery(), ""));
        HEADERS.forEach((header, variable) ->
                backend.env(variable, exchange.getRequestHeaders().getFirst(header)));
        backend.run();
        byte[] output = Files.readAllBytes(response);
        String head = new String(output, ISO_8859_1).split("\r\n\r\n", 2)[0];
        int status = 200;
        for (String line : head.lines().toList()) {
            String[] header = line.split(": ", 2);
            if (header[0].equals("Status")) {
                status = Integer.parseInt(header[1].substring(0, 3));
            } else {
                exchange.getResponseHeaders().add(header[0], header[1]);
            }
        }
        WebServer.send(exchange, status, Arrays.copyOfRange(output, head.length() + 4, output.length));
    }
}
