package dev.modus.e2e.generated;

import dev.modus.internal.util.Text;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;

/**
 * One step of a recipe, which can write itself in both languages. To test a new kind of step, add a record here and let
 * {@link RecipeGenerator} choose it. An option that is null is left out.
 */
interface RecipeStep {
    String modusfile();

    void write(ReferenceDockerfile dockerfile);

    /** The Modusfile text of an image with this step added. */
    default String onto(String image) {
        return image + ", " + modusfile();
    }

    default List<RecipeStep> unmerged() {
        return List.of(this);
    }

    default boolean hasRun() {
        return false;
    }

    static String call(String name, String... arguments) {
        return Text.literal(name, List.of(arguments));
    }

    private static String option(String name, String value) {
        return value == null ? "" : "::" + call(name, value);
    }

    /** A copy from another image, or from the context if {@code from} is null. */
    record CopyStep(Recipe from, String source, String destination, String owner, String mode, String workdir)
            implements RecipeStep {
        @Override
        public String modusfile() {
            return (from == null ? "" : "(" + from.modusfile() + ")::")
                    + call("copy", source, destination)
                    + option("chown", owner)
                    + option("chmod", mode)
                    + option("in_workdir", workdir);
        }

        @Override
        public void write(ReferenceDockerfile dockerfile) {
            String flags = owner == null ? "" : "--chown=" + owner + " ";
            String path = source;
            if (from != null) {
                ReferenceDockerfile stage = dockerfile.stage(from);
                flags += "--from=" + stage.name() + " ";
                // A Dockerfile starts a relative source at the root, and Modus at the working directory.
                path = stage.resolve(source);
            }
            dockerfile.makeWorkdir(owner);
            String arguments = flags + ReferenceDockerfile.paths(path, dockerfile.destination(workdir, destination));
            // Docker 28 gives a copy's mode to the directories that it makes, so that 644 locks everyone out of them.
            // Modus makes them 755, as older versions do, and as a first copy without the mode does.
            if (mode == null || (Integer.parseInt(mode, 8) & 0755) != 0755) {
                dockerfile.add("COPY " + arguments);
            }
            if (mode != null) {
                dockerfile.add("COPY --chmod=" + mode + " " + arguments);
            }
        }

        @Override
        public List<RecipeStep> unmerged() {
            return List.of(
                    from == null ? this : new CopyStep(from.unmerged(), source, destination, owner, mode, workdir));
        }

        @Override
        public boolean hasRun() {
            return from != null && from.hasRun();
        }
    }

    /** A command. {@code variable} is the value that {@code in_env} gives to {@code A}. */
    record RunStep(String script, String workdir, String variable, String user, String cache) implements RecipeStep {
        @Override
        public String modusfile() {
            return call("run", script)
                    + option("in_workdir", workdir)
                    + (variable == null ? "" : "::" + call("in_env", "A", variable))
                    + option("in_user", user)
                    + option("with_cache", cache);
        }

        @Override
        public void write(ReferenceDockerfile dockerfile) {
            List<String> words = new ArrayList<>(variable == null ? List.of() : List.of("/bin/env", "A=" + variable));
            words.addAll(List.of("/bin/sh", "-c", script));
            String mount = cache == null ? "" : "--mount=type=cache,target=" + cache + " ";
            dockerfile.run(workdir, user, mount + Fixtures.json(words));
        }

        @Override
        public boolean hasRun() {
            return true;
        }
    }

    record MergeStep(List<RecipeStep> parts) implements RecipeStep {
        @Override
        public String modusfile() {
            return parts.stream().map(RecipeStep::modusfile).collect(Collectors.joining(", ", "(", ")::merge"));
        }

        @Override
        public void write(ReferenceDockerfile dockerfile) {
            parts.forEach(part -> part.write(dockerfile));
        }

        @Override
        public List<RecipeStep> unmerged() {
            return parts.stream().flatMap(part -> part.unmerged().stream()).toList();
        }

        @Override
        public boolean hasRun() {
            return parts.stream().anyMatch(RecipeStep::hasRun);
        }
    }

    /** A step that is an operator on the image before it. */
    interface SettingStep extends RecipeStep {
        @Override
        default String onto(String image) {
            return "(" + image + ")::" + modusfile();
        }
    }

    record SetWorkdir(String path) implements SettingStep {
        @Override
        public String modusfile() {
            return call("set_workdir", path);
        }

        @Override
        public void write(ReferenceDockerfile dockerfile) {
            dockerfile.setWorkdir(path);
        }
    }

    record SetUser(String user) implements SettingStep {
        @Override
        public String modusfile() {
            return call("set_user", user);
        }

        @Override
        public void write(ReferenceDockerfile dockerfile) {
            dockerfile.setUser(user);
        }
    }

    /** A setting that later instructions need not know of, with its text in each language. */
    record PlainSetting(String modusfile, String instruction) implements SettingStep {
        @Override
        public void write(ReferenceDockerfile dockerfile) {
            dockerfile.add(instruction);
        }
    }
}
