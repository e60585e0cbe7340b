package dev.modus.e2e;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.concurrent.TimeUnit;

/** A process in the background. Closing it kills it. */
final class Running implements AutoCloseable {
    private final String command;
    private final Process process;
    private final Path streams;

    Running(String command, Process process, Path streams) {
        this.command = command;
        this.process = process;
        this.streams = streams;
    }

    long pid() {
        return process.pid();
    }

    /** Waits until the text has appeared on stdout or stderr. */
    Running awaitOutput(String text) {
        Io.await(() -> text + " from " + soFar(), () -> {
            boolean alive = process.isAlive();
            boolean seen = read("err").contains(text) || read("out").contains(text);
            if (!seen && !alive) {
                throw new AssertionError("ended without printing " + text + ": " + soFar());
            }
            return seen;
        });
        return this;
    }

    /** Sends a signal by its name: {@code INT} for Ctrl-C, {@code TERM}, {@code KILL}. */
    Running signal(String name) {
        signal(name, pid());
        return this;
    }

    static void signal(String name, long pid) {
        Command.shell("kill -" + name + " " + pid).succeeds();
    }

    Result await() {
        if (!Io.get(() -> process.waitFor(Io.PATIENCE.toSeconds(), TimeUnit.SECONDS))) {
            Result unfinished = soFar();
            close();
            throw new AssertionError("did not end: " + unfinished);
        }
        return soFar();
    }

    Result soFar() {
        return new Result(command, process.isAlive() ? -1 : process.exitValue(), read("out"), read("err"));
    }

    private String read(String stream) {
        return new String(Io.get(() -> Files.readAllBytes(streams.resolve(stream))), UTF_8);
    }

    @Override
    public void close() {
        process.descendants().forEach(ProcessHandle::destroyForcibly);
        process.destroyForcibly().onExit().join();
    }
}
