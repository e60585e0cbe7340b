package dev.modus.cli;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collections;
import java.util.List;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;

/**
 * Loads what the launcher should put into its class-data archive. A class that the archive lacks costs a command far more
 * than its own loading, because Java must first read the index of the whole jar.
 */
public final class Rehearsal {
    private static final String MODUSFILE = """
            version("1.0"). version("2.0").
            base(V) :- version(V), semver_geq(V, "1"), !number_gt(V, "2"), from("scratch"), copy("Modusfile", f"/${V}/").
            app(V) :-
                (from("scratch"), (base(V)::copy("/", "/"), copy("Modusfile", "."))::merge)::set_cmd(["a"]),
                (V = "1.0"; V != "1.0").
            tool(V) :-
                base(V),
                set_workdir("/src"),
                set_env("MAIL", "a@example.com"),
                run("make")::with_cache("/cache"),
                (run("a"), run("b"))::merge,
                tag(f"tool:${V}").
            """;

    private Rehearsal() {}

    /** The arguments are Modus's jar and a scratch folder. */
    public static void main(String[] args) throws IOException, ClassNotFoundException {
        loadOwnClasses(args[0]);
        // Only running the code shows which lambdas it links, and which classes of Java and the libraries it needs.
        String folder = Files.createDirectories(Path.of(args[1])).toString();
        Files.writeString(Path.of(folder, "Modusfile"), MODUSFILE);
        for (String command : List.of("plan", "query", "proof", "transpile")) {
            run(command, folder, "tool(V)");
        }
        run("check", folder);
        run("build", folder, "app(V)", "--json", "--backend=embedded", "--output=oci:" + folder + "/out");
        // The second of these finds nothing to build.
        run("build", folder, "app(V)", "--json", "--backend=embedded", "--changed");
        run("build", folder, "app(V)", "--json", "--backend=embedded", "--changed");
        run("status", folder, "app(V)", "--backend=embedded");
        // This ends the process.
        Main.main(new String[] {"plan", folder, "tool(V)", "--json"});
    }

    private static void run(String... args) {
        Main.run(Console.ofProcess(), args);
    }

    /** A command pays nothing for the archived classes that it does not use, so all of Modus's own go in. */
    private static void loadOwnClasses(String jar) throws IOException, ClassNotFoundException {
        try (ZipFile entries = new ZipFile(jar)) {
            for (ZipEntry entry : Collections.list(entries.entries())) {
                String name = entry.getName();
                if (name.startsWith("dev/modus/") && name.endsWith(".class")) {
                    String type = name.substring(0, name.lastIndexOf('.')).replace('/', '.');
                    Class.forName(type, false, Rehearsal.class.getClassLoader());
                }
            }
        }
    }
}
