package dev.modus.e2e;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.LongConsumer;

/** A program to run as a process of its own, with no setting of the developer's that could steer Docker or Modus. */
final class Command {
    private static final Set<String> HIDDEN_PREFIXES = Set.of(
            "DOCKER_", "BUILDKIT_", "BUILDX_", "MODUS_", "GITHUB_", "SOURCE_DATE_EPOCH", "SSH_AUTH_SOCK", "NO_COLOR");

    private final List<String> words = new ArrayList<>();
    private final ProcessBuilder builder = new ProcessBuilder();
    private String input = "";
    private LongConsumer started = pid -> {};

    private Command() {
        builder.environment().keySet().removeIf(name -> HIDDEN_PREFIXES.stream().anyMatch(name::startsWith));
    }

    /** Each word is taken as its {@code toString()}, and a list as its elements. */
    static Command of(Object... words) {
        return new Command().args(words);
    }

    /** A bash script that stops at its first failure. */
    static Command shell(String script) {
        return of("bash", "-euo", "pipefail", "-c", script);
    }

    Command args(Object... more) {
        for (Object word : more) {
            if (word instanceof List<?> list) {
                args(list.toArray());
            } else {
                words.add(word.toString());
            }
        }
        return this;
    }

    /** Runs it through another program, such as {@code unshare --mount}. */
    Command under(String... wrapper) {
        words.addAll(0, List.of(wrapper));
        return this;
    }

    /** Sets a variable, or removes it when the value is null. */
    Command env(String name, Object value) {
        builder.environment().compute(name, (key, old) -> value == null ? null : value.toString());
        return this;
    }

    Command env(Map<String, String> variables) {
        builder.environment().putAll(variables);
        return this;
    }

    /** Points Modus and Docker at the engine, and lets Modus choose its builder. */
    Command on(Engine engine) {
        return env("MODUS_BACKEND", null).env(engine.environment());
    }

    Command in(Path folder) {
        builder.directory(folder.toFile());
        return this;
    }

    Command stdin(String text) {
        input = text;
        return this;
    }

    /** Runs it to its end, whatever the exit code. */
    Result run() {
        return start().await();
    }

    /** Runs it to its end, which must be a success. */
    Result succeeds() {
        return run().exits(0);
    }

    /** Runs it to its end, which must be exit code 1. */
    Result fails() {
        return run().exits(1);
    }

    /** Ends the test as one that cannot run here, unless the program is installed. */
    Command needing(String program) {
        if (!finds(program)) {
            throw Engine.missing("the program " + program);
        }
        return this;
    }

    /** Whether the program is on this command's {@code PATH}. */
    boolean finds(String program) {
        return Arrays.stream(builder.environment().get("PATH").split(":", -1))
                .anyMatch(folder -> Files.isExecutable(Path.of(folder).resolve(program)));
    }

    /** Reports the process id each time that the command is started. */
    Command tellingPid(LongConsumer listener) {
        started = listener;
        return this;
    }

    Running start() {
        if (!words.get(0).contains("/")) {
            needing(words.get(0));
        }
        Path streams = Io.tempDir();
        List<String> line = new ArrayList<>(List.of("env"));
        if (System.getProperty("os.name").equals("Linux")) {
            // A shell starts background jobs with SIGINT ignored, and every descendant inherits that.
            line.add("--default-signal=INT");
        }
        line.addAll(words);
        Process process = Io.get(() -> builder.command(line)
                .redirectInput(Files.writeString(streams.resolve("in"), input).toFile())
                .redirectOutput(streams.resolve("out").toFile())
                .redirectError(streams.resolve("err").toFile())
                .start());
        started.accept(process.pid());
        return new Running(String.join(" ", words), process, streams);
    }
}
