package dev.modus.internal.dockerfile.translate;

import dev.modus.internal.dockerfile.syntax.Heredoc;
import dev.modus.internal.dockerfile.syntax.Instruction;
import dev.modus.internal.lang.builtin.Operation;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** Translates one {@code RUN}. */
final class RunTranslator {
    private final InstructionScope scope;
    private final List<Statement> statements = new ArrayList<>();
    private final List<Call> operators = new ArrayList<>();

    RunTranslator(InstructionScope scope) {
        this.scope = scope;
    }

    /** The run, after its bind mounts. */
    List<Statement> translate(Map<String, Word> proxies) {
        refusePrivileges();
        scope.flags().all("mount").forEach(flag -> mount(new MountFlag(flag, scope)));
        if (scope.flags().value("network").equals("none")) {
            operators.add(Call.of(Operation.WITHOUT_NETWORK));
        }
        Map<String, Word> environment = scope.variables().runArguments();
        environment.putAll(proxies);
        List<Statement.Variable> arguments = new ArrayList<>();
        environment.forEach((name, value) -> {
            Statement.Variable variable = new Statement.Variable(name, value);
            if (variable.asCall().needsExpand()) {
                operators.add(variable.asCall());
            } else {
                arguments.add(variable);
            }
        });
        statements.add(
                Statement.of(null, command(), operators, scope.instruction()).withArguments(arguments));
        return statements;
    }

    private void refusePrivileges() {
        String network = scope.flags().value("network");
        String security = scope.flags().value("security");
        if (!scope.flags().all("device").isEmpty()) {
            throw unsupported("--device");
        } else if (!security.matches("|sandbox")) {
            throw unsupported("--security=" + security);
        } else if (!network.matches("|default|none")) {
            throw unsupported("--network=" + network);
        }
    }

    private static IllegalArgumentException unsupported(String flag) {
        return new IllegalArgumentException("Modus does not support RUN " + flag);
    }

    private Call command() {
        Instruction run = scope.instruction();
        if (run.isJson()) {
            return Call.of(Operation.RUN, Call.Argument.verbatimList(run.words()));
        }
        Heredoc script = run.heredocAt(run.words().get(0));
        if (script == null || !script.text().startsWith("#!")) {
            return Call.of(
                    Operation.RUN,
                    Call.Argument.verbatim(
                            script == null ? Heredoc.appended(run.words().get(0), run.heredocs()) : script.text()));
        }
        if (!script.written().startsWith("#!")) {
            scope.warnings()
                    .accept(
                            "Docker before dockerfile:1.21 takes an indented #! for a comment, whereas Modus runs the program that it names; remove the tabs before it");
        }
        Call call = Call.of(Operation.SCRIPT, Call.Argument.verbatim(script.text()));
        return script.name().equals("EOF") ? call : call.plus(Call.Argument.verbatim(script.name()));
    }

    private void mount(MountFlag mount) {
        switch (mount.type()) {
            case BIND -> bind(mount);
            case CACHE -> cache(mount);
            case TMPFS ->
                operators.add(withAny(Call.onWords(Operation.WITH_TMPFS, mount.target()), mount.options("size", "ro")));
            case SECRET -> secret(mount);
            case SSH ->
                operators.add(Call.of(
                        Operation.WITH_SSH,
                        Call.Argument.expandableList(mount.options("id", "target", "required", "uid", "gid", "mode"))));
        }
    }

    private void bind(MountFlag mount) {
        ImageSource image = scope.images().apply(mount.from(), false);
        Word source = SourcePaths.in(image, mount.get("source"), scope.variables());
        Call call = Call.onWords(
                image.type() == ImageSource.Type.CONTEXT ? Operation.MOUNT : Operation.MOUNT_FROM,
                source,
                mount.target());
        statements.add(Statement.of(image, withAny(call, mount.options("ro")), List.of(), scope.instruction()));
    }

    private void cache(MountFlag mount) {
        if (!mount.from().matches("|scratch") || !mount.get("source").sample().matches("[./]?")) {
            throw new IllegalArgumentException("Modus does not support from= or source= in a cache mount");
        }
        // With a list, even an empty one, the cache has Docker's id, owner and mode.
        operators.add(Call.onWords(Operation.WITH_CACHE, mount.target())
                .plus(Call.Argument.expandableList(mount.options("id", "sharing", "uid", "gid", "mode", "ro"))));
    }

    private void secret(MountFlag mount) {
        Word target = mount.get("target");
        if (target.isEmpty() && mount.get("source").isEmpty() && mount.get("id").isEmpty()) {
            throw new IllegalArgumentException("a secret mount needs an id or a target");
        }
        Word id = Stream.of(mount.get("source"), mount.get("id"))
                .filter(each -> !each.isEmpty())
                .findFirst()
                .orElseGet(() -> lastName(target));
        if (mount.has("env")) {
            operators.add(withAny(
                    Call.onWords(Operation.WITH_SECRET_ENV, id, mount.get("env").isEmpty() ? id : mount.get("env")),
                    mount.options("required")));
        }
        if (!mount.has("env") || !target.isEmpty()) {
            Word path = target.isEmpty() ? Word.of("/run/secrets/").plus(lastName(id)) : target;
            operators.add(Call.onWords(Operation.WITH_SECRET, id, path)
                    .plus(Call.Argument.expandableList(mount.options("required", "uid", "gid", "mode"))));
        }
    }

    private Word lastName(Word path) {
        List<Word> names = new ArrayList<>(scope.variables().inlined(path).split("/"));
        names.removeIf(Word::isEmpty);
        Word last = names.isEmpty() ? path : names.get(names.size() - 1);
        if (last.sample().contains("/")) {
            throw new IllegalArgumentException(
                    "Modus cannot name this secret after an ARG that holds a path; give it both id= and target=");
        }
        return scope.beforeBuild(last, "the name of a secret");
    }

    private static Call withAny(Call call, List<Word> options) {
        return options.isEmpty() ? call : call.plus(Call.Argument.expandableList(options));
    }
}
