package dev.modus.e2e;

import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.Map;

/** A user's folder with a Modusfile, and a store and a temporary folder of its own beside it. */
final class Project {
    private final Path home = Io.tempDir();
    private final Path dir = Io.get(() -> Files.createDirectory(home.resolve("project")));
    private final Path temp = Io.get(() -> Files.createDirectory(home.resolve("tmp")));

    static Project of(String modusfile) {
        return new Project().file("Modusfile", modusfile);
    }

    /** A copy of a folder of the checkout, such as {@code examples/matrix}. */
    static Project copyOf(String folder) {
        Project project = new Project();
        Command.of("cp", "-R", Checkout.ROOT.resolve(folder) + "/.", project.dir)
                .succeeds();
        return project;
    }

    Project file(String name, String content) {
        return file(name, content, "rw-r--r--");
    }

    Project file(String name, String content, String permissions) {
        Io.run(() -> Files.setPosixFilePermissions(
                Files.writeString(withParents(name), content), PosixFilePermissions.fromString(permissions)));
        return this;
    }

    Project link(String name, String target) {
        Io.run(() -> Files.createSymbolicLink(withParents(name), Path.of(target)));
        return this;
    }

    private Path withParents(String name) {
        return Io.get(() -> Files.createDirectories(path(name).getParent())
                .resolve(path(name).getFileName()));
    }

    Path dir() {
        return dir;
    }

    Path path(String name) {
        return dir.resolve(name);
    }

    String read(String name) {
        return Io.get(() -> Files.readString(path(name)));
    }

    /** A path that is not in the build context, for outputs. */
    Path outside(String name) {
        return home.resolve(name);
    }

    /** Where Modus keeps its data, the embedded builder's store among them. */
    Path dataHome() {
        return home.resolve("data");
    }

    /** Where Modus makes temporary files. */
    Path temp() {
        return temp;
    }

    /** The real command, in this folder. It uses the embedded builder unless it is put {@link Command#on} an engine. */
    Command modus(Object... args) {
        return inside(Command.of(Checkout.LAUNCHER).args(args));
    }

    /** {@code modus build . QUERY --json} */
    Command build(String query, Object... options) {
        return modus("build", ".", query, "--json").args(options);
    }

    /** A bash script in this folder, in which {@code modus} is the real command. */
    Command shell(String script) {
        return inside(Command.shell("modus() { \"$0\" \"$@\"; }\n" + script).args(Checkout.LAUNCHER));
    }

    private Command inside(Command command) {
        Engine.privateOnes().stream()
                .limit(1)
                .forEach(engine -> command.env("MODUS_REGISTRY_MIRROR", engine.registry()));
        return command.in(dir)
                .env(Map.of(
                        "MODUS_JAR", Checkout.JAR.toString(),
                        "MODUS_BACKEND", "embedded",
                        "MODUS_JAVA_OPTS", "-XX:TieredStopAtLevel=1 -Djava.io.tmpdir=" + temp,
                        "DOCKER_CONFIG", home.resolve("docker").toString(),
                        "XDG_DATA_HOME", dataHome().toString(),
                        "XDG_CACHE_HOME", home.resolve("cache").toString(),
                        "TMPDIR", temp.toString()));
    }
}
