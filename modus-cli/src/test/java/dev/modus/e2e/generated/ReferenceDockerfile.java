package dev.modus.e2e.generated;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.stream.Stream;

/**
 * Writes one stage of the Dockerfile that says what a recipe means. It shares no code with the transpiler.
 *
 * <p>{@code WORKDIR} makes its directory at once, whereas Modus leaves that to the next layer. So the instruction is put
 * off until that layer, and is left out if no layer follows.
 */
final class ReferenceDockerfile {
    private final List<String> stages;
    private final List<String> instructions = new ArrayList<>();
    private final String name;
    private String user;
    private String workdir;
    /** The directory that Docker takes for the working one. */
    private String writtenWorkdir;

    private boolean workdirIsNew;

    private ReferenceDockerfile(Recipe recipe, List<String> stages) {
        this.stages = stages;
        user = recipe.base().user();
        workdir = recipe.base().workdir().isEmpty() ? "/" : recipe.base().workdir();
        writtenWorkdir = workdir;
        recipe.steps().forEach(step -> step.write(this));
        name = "stage" + stages.size();
        stages.add("FROM " + recipe.base().reference() + " AS " + name + "\n" + String.join("", instructions));
    }

    static ReferenceDockerfile of(Recipe recipe) {
        return new ReferenceDockerfile(recipe, new ArrayList<>());
    }

    /** Writes another image as an earlier stage. */
    ReferenceDockerfile stage(Recipe recipe) {
        return new ReferenceDockerfile(recipe, stages);
    }

    String name() {
        return name;
    }

    String text() {
        return String.join("", stages);
    }

    /** The image's working directory if no instruction could set it without making it, and otherwise null. */
    String unwrittenWorkdir() {
        return workdir.equals(writtenWorkdir) ? null : workdir;
    }

    boolean isWorkdirNew() {
        return workdirIsNew;
    }

    void add(String instruction) {
        instructions.add(instruction + "\n");
    }

    void setUser(String next) {
        user = next;
        add("USER " + word(next));
    }

    /** Writes an instruction for another user, or for the image's if that is null. */
    private void addAs(String other, String instruction) {
        String own = user;
        if (other == null || other.equals(own)) {
            add(instruction);
        } else {
            setUser(other);
            add(instruction);
            setUser(own);
        }
    }

    void setWorkdir(String path) {
        workdir = resolve(path);
        workdirIsNew = true;
    }

    /** Makes a new working directory for the owner, or for the image's user if that is null. */
    void makeWorkdir(String owner) {
        if (workdirIsNew) {
            enter(workdir, owner);
            workdirIsNew = false;
        }
    }

    /** The destination of a {@code COPY} for one that starts at that directory, or else at the working directory. */
    String destination(String directory, String path) {
        String start = directory == null ? workdir : resolve(directory);
        if (path.startsWith("/") || start.equals(writtenWorkdir)) {
            return path;
        }
        // Above a WORKDIR there is always a directory. Without one, a slash has to say so.
        return start + "/" + path + (path.endsWith("..") ? "/" : "");
    }

    /** Adds a {@code RUN}. A directory or a user that is null is the image's. */
    void run(String directory, String runner, String command) {
        String start = directory == null ? workdir : resolve(directory);
        String process = Fixtures.withGroupOfProcess(runner == null ? user : runner);
        // Only root can make a directory for the image's user. Any other run makes only the one that it starts in.
        if (process.matches("|root|0:0")) {
            makeWorkdir(null);
        } else if ((start + "/").startsWith(workdir + "/")) {
            workdirIsNew = false;
        }
        if (!start.equals(writtenWorkdir)) {
            enter(start, process);
        }
        addAs(runner, "RUN " + command);
    }

    private void enter(String path, String owner) {
        addAs(owner, "WORKDIR " + word(path));
        writtenWorkdir = path;
    }

    /** The absolute form of a path that starts at the working directory. */
    String resolve(String path) {
        Deque<String> names = new ArrayDeque<>();
        for (String each : (path.startsWith("/") ? path : workdir + "/" + path).split("/", -1)) {
            if (each.equals("..")) {
                names.pollLast();
            } else if (!each.isEmpty() && !each.equals(".")) {
                names.add(each);
            }
        }
        return "/" + String.join("/", names);
    }

    /** One argument, in which Docker expands nothing. */
    static String word(String text) {
        return "\"" + text.replaceAll("[\\\\\"$]", "\\\\$0") + "\"";
    }

    static String paths(String... paths) {
        return Fixtures.json(Stream.of(paths).map(ReferenceDockerfile::word).toList());
    }
}
