package dev.modus.internal.lang.syntax;

import java.util.Locale;
import org.jspecify.annotations.Nullable;

/** Advice for people who come from Dockerfiles, Prolog or C-like languages. */
public final class SyntaxHints {
    private SyntaxHints() {}

    /** How a Modusfile says what a Dockerfile instruction or a Prolog word says; null for any other word. */
    public static @Nullable String forWord(String word) {
        String form = switch (word.toUpperCase(Locale.ROOT)) {
            case "FROM" -> "from(\"alpine\")";
            case "RUN" -> "run(\"make\")";
            case "COPY", "ADD" -> "copy(\"source\", \"destination\")";
            case "ENV" -> "set_env(\"KEY\", \"value\")";
            case "LABEL", "MAINTAINER" -> "set_label(\"key\", \"value\")";
            case "WORKDIR" -> "set_workdir(\"/app\")";
            case "USER" -> "set_user(\"name\")";
            case "ENTRYPOINT" -> "set_entrypoint([\"/app\"])";
            case "CMD" -> "set_cmd([\"--help\"])";
            case "EXPOSE" -> "set_expose(\"80\")";
            case "VOLUME" -> "set_volume(\"/data\")";
            case "STOPSIGNAL" -> "set_stopsignal(\"SIGINT\")";
            case "HEALTHCHECK" -> "set_healthcheck([\"/check\"])";
            case "SHELL" -> "set_shell([\"/bin/bash\", \"-c\"])";
            case "ARG" -> ":- param(version, \"1.0\").";
            case "IF", "THEN", "ELSE" -> "(condition -> goals ; other goals)";
            case "FOR", "FOREACH" -> "(package(P), run(P))::each(P)";
            case "NOT" -> "!goal";
            case "FAIL" -> "false";
            case "IS" -> "number_add(A, B, Sum)";
            default -> null;
        };
        return form == null ? null : "a Modusfile writes `" + word + "` as `" + form + "`";
    }

    static boolean looksLikeStep(String name) {
        return name.matches("(set|in|with)_.*|.*pend_path|from|run|copy|tag");
    }

    static @Nullable String forSymbol(String symbol) {
        return switch (symbol) {
            case "\\+", "~" -> "negation is written `!goal`";
            case "\\=", "\\==", "<>", "/=" -> "write `!=`";
            case "&&", "&" -> "`,` means \"and\"";
            case "||", "|" -> "`;` means \"or\"";
            case "<", ">", "<=", ">=" -> "compare with number_lt, number_gt, semver_lt, semver_gt and their kin";
            case "<-", ":=", ":" -> "a rule is `head :- body.`, and an operator follows `::`";

            case "+" -> "join strings with an f-string, such as f\"${A}${B}\", and add with number_add";
            case "?-" -> "give the query on the command line, without `?-`";
            case "$" -> "a variable is a bare name; only inside an f-string is it written `${name}`";
            case "{", "}" -> "group goals with parentheses";
            default -> null;
        };
    }
}
