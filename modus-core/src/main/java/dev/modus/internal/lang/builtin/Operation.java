package dev.modus.internal.lang.builtin;

import static dev.modus.internal.lang.builtin.Kind.IMAGE;
import static dev.modus.internal.lang.builtin.Kind.LAYER;
import static dev.modus.internal.lang.builtin.Kind.LOGIC;

import dev.modus.plan.Setting;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/**
 * The predicates that make steps, and every built-in operator. A parameter in brackets takes a list, and a last one with
 * a question mark may be left out. An operator from an image to an image, such as {@code set_env}, may also be written
 * as a step.
 */
public enum Operation implements Signature {
    FROM(null, IMAGE, "Reference", "Platform?"),
    RUN(null, LAYER, "Command"),
    COPY(null, LAYER, "Source", "Destination"),
    COPY_FROM(IMAGE, LAYER, "Source", "Destination"),
    SET_ENV(IMAGE, IMAGE, "Key", "Value"),
    SET_LABEL(IMAGE, IMAGE, "Key", "Value"),
    SET_USER(IMAGE, IMAGE, "User"),
    SET_WORKDIR(IMAGE, IMAGE, "Directory"),
    SET_ENTRYPOINT(IMAGE, IMAGE, "[Word, ...]"),
    SET_CMD(IMAGE, IMAGE, "[Word, ...]"),
    APPEND_PATH(IMAGE, IMAGE, "Directory"),
    IN_WORKDIR(LAYER, LAYER, "Directory"),
    IN_ENV(LAYER, LAYER, "Key", "Value"),
    MERGE(LAYER, LAYER),

    // Modus 0.1 had none of those below.
    DOWNLOAD(null, IMAGE, "Url", "Checksum?"),
    GIT(null, IMAGE, "Url", "Ref", "[Option, ...]?"),
    CONTEXT(null, IMAGE, "Name"),
    DOCKERFILE(null, IMAGE, "Folder", "[Flag, ...]?"),
    SCRIPT(null, LAYER, "Text", "Name?"),
    WRITE(null, LAYER, "Path", "Text", "[Option, ...]?"),
    MKDIR(null, LAYER, "Directory"),
    UNPACK(null, LAYER, "Source", "Destination"),
    UNPACK_FROM(IMAGE, LAYER, "Source", "Destination"),
    MOUNT(null, LAYER, "Source", "Target", "[Option, ...]?"),
    MOUNT_FROM(IMAGE, LAYER, "Source", "Target", "[Option, ...]?"),
    TAG(IMAGE, IMAGE, "Reference"),
    PREPEND_PATH(IMAGE, IMAGE, "Directory"),
    SET_EXPOSE(IMAGE, IMAGE, "Port"),
    SET_VOLUME(IMAGE, IMAGE, "Path"),
    SET_STOPSIGNAL(IMAGE, IMAGE, "Signal"),
    SET_HEALTHCHECK(IMAGE, IMAGE, "[Word, ...]", "[Option, ...]?"),
    SET_SHELL(IMAGE, IMAGE, "[Word, ...]"),
    INHERIT_SHELL(IMAGE, IMAGE),
    SET_ANNOTATION(IMAGE, IMAGE, "Key", "Value"),
    SET_SHELL_CMD(IMAGE, IMAGE, "Command"),
    SET_SHELL_ENTRYPOINT(IMAGE, IMAGE, "Command"),
    CLEAR_CMD(IMAGE, IMAGE),
    CLEAR_ENTRYPOINT(IMAGE, IMAGE),
    SET_ONBUILD(IMAGE, IMAGE, "Instruction"),
    SET_AUTHOR(IMAGE, IMAGE, "Author"),
    EXPAND(LAYER, LAYER),
    JOIN_LINES(LAYER, LAYER),
    EXCLUDE(LAYER, LAYER, "[Pattern, ...]"),
    PARENTS(LAYER, LAYER),
    LINK(LAYER, LAYER),
    IN_USER(LAYER, LAYER, "User"),
    CHOWN(LAYER, LAYER, "Owner"),
    CHMOD(LAYER, LAYER, "Mode", "[Option, ...]?"),
    WITH_CACHE(LAYER, LAYER, "Path", "[Option, ...]?"),
    WITH_SECRET(LAYER, LAYER, "Id", "Path", "[Option, ...]?"),
    WITH_SECRET_ENV(LAYER, LAYER, "Id", "Name", "[Option, ...]?"),
    WITH_SSH(LAYER, LAYER, "[Option, ...]?"),
    WITH_TMPFS(LAYER, LAYER, "Path", "[Option, ...]?"),
    WITHOUT_NETWORK(LAYER, LAYER),
    NO_CACHE(LAYER, LAYER),
    CACHE_KEY(LAYER, LAYER, "Text"),
    CACHE_KEY_FROM(LAYER, LAYER, "Command"),
    EACH(LAYER, LAYER, "[X, ...]"),
    JOIN(LOGIC, LOGIC, "X", "Separator", "All"),
    COUNT(LOGIC, LOGIC, "X", "N"),
    MAX(LOGIC, LOGIC, "X", "Greatest"),
    MIN(LOGIC, LOGIC, "X", "Least"),
    SUM(LOGIC, LOGIC, "X", "Sum"),
    NEWEST(LOGIC, LOGIC, "X", "Version"),
    OLDEST(LOGIC, LOGIC, "X", "Version");

    private static final List<Operation> ALL = List.of(values());

    private final @Nullable Kind operand;
    private final Kind result;
    private final String word;
    private final int required;

    @SuppressWarnings("ImmutableEnumChecker") // List.copyOf is immutable.
    private final List<String> parameters;

    Operation(@Nullable Kind operand, Kind result, String... parameters) {
        this.operand = operand;
        this.result = result;
        // An operator that reads an image has the word of the step that reads the context.
        this.word = (operand == IMAGE ? name().replace("_FROM", "") : name()).toLowerCase(Locale.ROOT);
        boolean lastIsOptional = parameters.length > 0 && parameters[parameters.length - 1].endsWith("?");
        this.required = parameters.length - (lastIsOptional ? 1 : 0);
        List<String> names = new ArrayList<>();
        for (String parameter : parameters) {
            names.add(parameter.replace("?", ""));
        }
        this.parameters = List.copyOf(names);
    }

    /** The operation that is called so, as an operator or else as a predicate, whatever its arity. */
    public static @Nullable Operation named(String word, boolean operator) {
        for (Operation operation : ALL) {
            if (operation.canBeWritten(operator) && operation.word.equals(word)) {
                return operation;
            }
        }
        return null;
    }

    public boolean isOperator() {
        return operand != null;
    }

    /** Whether it may follow {@code ::}, or else whether it may stand as a step. */
    public boolean canBeWritten(boolean asOperator) {
        return asOperator ? isOperator() : !isOperator() || isSetting();
    }

    /** Whether it changes an image's config or names, and adds no layer. */
    public boolean isSetting() {
        return operand == IMAGE && result == IMAGE;
    }

    /** Its kind when it stands as a step. A setting counts as a layer there. */
    public Kind kindAsStep() {
        return isSetting() ? LAYER : result;
    }

    /** Whether a file is forbidden to define a predicate of this name. Modus 0.1 had no settings as steps. */
    public static boolean isReservedStep(String word) {
        Operation step = named(word, false);
        return step != null && step.isReserved() && !step.isSetting();
    }

    /** The kind that an operator applies to; null for a predicate. */
    public @Nullable Kind operand() {
        return operand;
    }

    public Kind result() {
        return result;
    }

    public boolean takesListAt(int position) {
        boolean stringOrList = this == RUN || word.equals("copy") || word.equals("unpack");
        return (position == 0 && stringOrList)
                || (position < parameters.size() && parameters.get(position).startsWith("["));
    }

    /** The part of the config that this operator changes, if it is a setting. */
    public Setting.@Nullable Kind setting() {
        for (Setting.Kind kind : Setting.Kind.values()) {
            if (kind.operator().equals(word)) {
                return kind;
            }
        }
        return null;
    }

    @Override
    public String word() {
        return word;
    }

    @Override
    public List<String> parameters() {
        return parameters;
    }

    @Override
    public boolean isReserved() {
        return compareTo(MERGE) <= 0;
    }

    @Override
    public boolean accepts(int arity) {
        return arity == parameters.size() || arity == required;
    }

    /** Modus 0.1 had no optional parameters, so a file may define {@code from} with two arguments. */
    @Override
    public boolean reserves(int arity) {
        return isReserved() && arity == required;
    }

    @Override
    public String usage() {
        String whole = Signature.super.usage();
        return required == parameters.size()
                ? whole
                : Signature.usage(word, parameters.subList(0, required)) + " or " + (isOperator() ? "::" : "") + whole;
    }
}
