package dev.modus.e2e;

import java.util.ArrayList;
import java.util.List;

/**
 * A way to build: the value of {@code --backend}, and the engine if it needs one.
 *
 * @param engine for the embedded builder, only the one whose registry has the bases
 */
record Backend(String name, Engine engine) {
    /** The embedded builder, BuildKit on each engine, and the Engine API on one. */
    static List<Backend> all() {
        List<Backend> all = new ArrayList<>(List.of(new Backend("embedded", Engine.any())));
        Engine.all().forEach(engine -> all.add(new Backend("buildkit", engine)));
        all.add(new Backend("docker", Engine.any()));
        return all;
    }

    Command build(Project project, String query, Object... options) {
        return project.build(query, options).on(engine).env("MODUS_BACKEND", name);
    }

    @Override
    public String toString() {
        return name.equals("embedded") ? name : name + " on " + engine;
    }
}
