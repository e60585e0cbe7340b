package dev.modus.internal.lang.builtin;

import static dev.modus.internal.lang.builtin.Invocation.FAILS;

import dev.modus.internal.util.Text;
import dev.modus.plan.Platform;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.function.IntPredicate;
import org.jspecify.annotations.Nullable;

/** The table of built-in logic predicates. In a parameter list, {@code |} ends the inputs. */
public final class Builtins {
    /** The only built-ins that depend on more than their arguments. */
    public static final List<String> PLATFORMS = List.of("target_platform", "build_platform");

    private final List<Builtin> all = new ArrayList<>();
    private final Regexes regexes = new Regexes();
    private boolean reserved = true;

    private Builtins() {}

    public static List<Builtin> standard() {
        Builtins table = new Builtins();
        table.declareOriginal();
        table.reserved = false;
        table.declareAdditions();
        return List.copyOf(table.all);
    }

    /** {@code number} or {@code version}, if that is what a built-in works on and the text is none. */
    public static @Nullable String unmetNeed(Builtin builtin, String text) {
        if (builtin.word().startsWith("number_") && !Numbers.isNumber(text)) {
            return "number";
        }
        return builtin.word().startsWith("semver_") && Version.parse(text) == null ? "version" : null;
    }

    private void declareOriginal() {
        reversible("string_concat", "A B AB", List.of(0b011L, 0b101L, 0b110L), Strings::concat);
        reversible("string_eq", "A B", List.of(0b01L, 0b10L), call -> {
            String value = call.get(call.has(0) ? 0 : 1);
            return call.gives(value, value);
        });
        one(
                "string_length",
                "S | N",
                call -> call.gives("" + call.get(0).codePoints().count()));
        comparison("eq", "exact", order -> order == 0);
        comparison("gt", "gt", order -> order > 0);
        comparison("lt", "lt", order -> order < 0);
        comparison("geq", "geq", order -> order >= 0);
        comparison("leq", "leq", order -> order <= 0);
    }

    private void declareAdditions() {
        one("true", "|", call -> call.holdsIf(true));
        one("false", "|", call -> FAILS);
        one("string_contains", "S Part |", call -> call.holdsIf(call.get(0).contains(call.get(1))));
        one("string_replace", "S Old New | R", call -> Strings.replace(call));
        one("string_edit", "S Edit | R", call -> Strings.edit(call));
        one("string_lower", "S | R", call -> call.gives(call.get(0).toLowerCase(Locale.ROOT)));
        one("string_upper", "S | R", call -> call.gives(call.get(0).toUpperCase(Locale.ROOT)));
        many("string_split", "S Separator | Index Part", call -> Strings.split(call));
        one("string_match", "S Regex |", call -> call.holdsIf(regexes.matches(call.get(0), call.get(1))));
        one("shell_quote", "S | R", call -> call.gives(Text.shellQuote(call.get(0))));
        one("number_add", "A B | R", call -> Numbers.calculate(call, BigDecimal::add));
        one("number_sub", "A B | R", call -> Numbers.calculate(call, BigDecimal::subtract));
        one("number_mul", "A B | R", call -> Numbers.calculate(call, BigDecimal::multiply));
        one("number_div", "A B | R", call -> Numbers.divide(call, BigInteger::divide));
        one("number_mod", "A B | R", call -> Numbers.divide(call, BigInteger::remainder));
        many("number_between", "Low High | N", call -> Numbers.between(call));
        one("semver_parts", "V | Major Minor Patch", call -> Version.parts(call));
        one("path_parts", "P | Directory File", call -> NameParts.ofPath(call));
        one("url_parts", "U | Scheme Host Port Path", call -> NameParts.ofUrl(call));
        one("image_parts", "Reference | Name Tag", call -> NameParts.ofImage(call));
        one(
                "target_platform",
                "| Os Architecture",
                call -> processor(call, call.platforms().target()));
        one(
                "target_platform",
                "| Os Architecture Variant",
                call -> withVariant(call, call.platforms().target()));
        one(
                "build_platform",
                "| Os Architecture",
                call -> processor(call, call.platforms().build()));
        one(
                "build_platform",
                "| Os Architecture Variant",
                call -> withVariant(call, call.platforms().build()));
    }

    private static List<List<String>> processor(Invocation call, Platform platform) {
        return call.gives(platform.os(), platform.architecture());
    }

    private static List<List<String>> withVariant(Invocation call, Platform platform) {
        return call.gives(platform.os(), platform.architecture(), platform.variant());
    }

    private void comparison(String ofNumbers, String ofVersions, IntPredicate accepts) {
        one("number_" + ofNumbers, "A B |", call -> call.holdsIf(Numbers.compare(call.get(0), call.get(1), accepts)));
        one("semver_" + ofVersions, "A B |", call -> call.holdsIf(Version.compare(call.get(0), call.get(1), accepts)));
    }

    private void one(String name, String parameters, Builtin.Code code) {
        declare(name, parameters, false, code);
    }

    private void many(String name, String parameters, Builtin.Code code) {
        declare(name, parameters, true, code);
    }

    private void declare(String name, String parameters, boolean many, Builtin.Code code) {
        List<String> names = new ArrayList<>(List.of(parameters.split(" ", -1)));
        int inputs = names.indexOf("|");
        names.remove(inputs);
        all.add(new Builtin(name, List.copyOf(names), List.of((1L << inputs) - 1), many, reserved, code));
    }

    private void reversible(String name, String parameters, List<Long> modes, Builtin.Code code) {
        all.add(new Builtin(name, List.of(parameters.split(" ", -1)), modes, false, reserved, code));
    }
}
