package dev.modus.oracle;

import dev.modus.oracle.Model.Aggregate;
import dev.modus.oracle.Model.All;
import dev.modus.oracle.Model.Call;
import dev.modus.oracle.Model.CopyFrom;
import dev.modus.oracle.Model.Each;
import dev.modus.oracle.Model.Either;
import dev.modus.oracle.Model.Goal;
import dev.modus.oracle.Model.IfThenElse;
import dev.modus.oracle.Model.Merge;
import dev.modus.oracle.Model.Not;
import dev.modus.oracle.Model.Rule;
import dev.modus.oracle.Model.Step;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.function.Function;
import java.util.stream.Collectors;

/**
 * Makes programs with recursion, negation, disjunction, conditions, aggregates, {@code ::each}, waiting goals and costs. Every predicate has two arguments.
 * Some never bind their first, so their goals must wait for a caller; every other variable is bound by some goal.
 */
final class RandomProgram {
    static final List<String> VARIABLES = List.of("X", "Y", "Z");
    static final int TOP_STRATUM = 3;

    enum Kind {
        LOGIC,
        LAYER,
        IMAGE
    }

    record Signature(String name, Kind kind, int stratum, boolean waits) {}

    final List<Signature> predicates = new ArrayList<>();
    final List<Rule> rules = new ArrayList<>();
    private final Random random;
    private int locals;

    RandomProgram(long seed) {
        random = new Random(seed);
        Model.DOMAIN.forEach(value -> fact(new Call("value", List.of(value))));
        for (String table : List.of("e", "f")) {
            predicates.add(new Signature(table, Kind.LOGIC, 0, false));
            for (int i = 0; i < 7; i++) {
                fact(new Call(table, List.of(pick(Model.DOMAIN), pick(Model.DOMAIN))));
            }
        }
        for (String name : List.of("p", "q", "r", "s", "layer1", "layer2", "image1", "image2")) {
            Kind kind = name.length() == 1 ? Kind.LOGIC : name.startsWith("layer") ? Kind.LAYER : Kind.IMAGE;
            predicates.add(new Signature(
                    name, kind, kind == Kind.LOGIC ? 1 + random.nextInt(2) : TOP_STRATUM, random.nextBoolean()));
        }
        for (Signature predicate : predicates.subList(2, predicates.size())) {
            for (int i = 0, count = 2 + random.nextInt(2); i < count; i++) {
                rules.add(rule(predicate, i == 0));
            }
        }
    }

    /** The text, with the logic goals of each body in an order and at places that the seed decides. */
    String text(long orderSeed) {
        Random order = new Random(orderSeed);
        return rules.stream()
                .map(rule -> {
                    List<Goal> goals = new ArrayList<>(rule.body().goals().stream()
                            .filter(goal -> !isLogic(goal))
                            .toList());
                    rule.body().goals().stream()
                            .filter(this::isLogic)
                            .forEach(goal -> goals.add(order.nextInt(goals.size() + 1), goal));
                    return new Rule(rule.head(), new All(goals), rule.stratum()).toString();
                })
                .collect(Collectors.joining("\n"));
    }

    /** A query for all answers. The first argument gets its value late, and only by way of a rule that itself waits. */
    static String queryFor(Signature predicate) {
        return predicate.name() + "(A, B)" + (predicate.waits() ? ", (value(A), number_leq(B, \"99\") ; false)" : "");
    }

    private Rule rule(Signature predicate, boolean first) {
        Call head = new Call(predicate.name(), List.of(random.nextInt(5) == 0 ? arg() : "X", arg()));
        List<Goal> goals = new ArrayList<>();
        if (predicate.kind() == Kind.IMAGE) {
            goals.add(first || random.nextBoolean() ? new Step("from", arg()) : call(Kind.IMAGE, TOP_STRATUM));
        }
        if (predicate.kind() == Kind.IMAGE && random.nextInt(4) == 0) {
            goals.add(new Step("set_user", arg()));
        }
        if (predicate.kind() != Kind.LOGIC) {
            // The first clause has a run, so that the predicate's kind is what its signature says.
            Collections.addAll(goals, first ? new Step("run", arg()) : layer(2), layer(2));
        }
        for (int i = random.nextInt(predicate.kind() == Kind.LOGIC ? 3 : 2); i >= 0; i--) {
            goals.add(logic(predicate.stratum(), 2));
        }
        for (String variable : VARIABLES) {
            boolean leftToCaller = predicate.waits()
                    && variable.equals(head.args().get(0))
                    && !variable.equals(head.args().get(1));
            if (!leftToCaller
                    && (head + " " + goals).contains(variable)
                    && goals.stream().noneMatch(goal -> binds(goal, variable))) {
                goals.add(new Call("value", List.of(variable)));
            }
        }
        return new Rule(head, new All(goals), predicate.stratum());
    }

    private Goal logic(int stratum, int depth) {
        return switch (random.nextInt(depth == 0 ? 7 : 13)) {
            case 0 -> new Call(pick(List.of("=", "!=", "number_lt")), List.of(arg(), arg()));
            case 1 -> new Call(pick(List.of("!=", "number_lt")), List.of(arg(), arg()));
            case 2 ->
                random.nextBoolean()
                        ? new Call("string_concat", List.of(arg(), arg(), arg()))
                        : call(Kind.LOGIC, stratum);
            case 7 -> new Not(stratum == 0 ? call(Kind.LOGIC, 0) : logic(stratum - 1, depth - 1));
            case 8 -> new Either(logic(stratum, depth - 1), logic(stratum, depth - 1));
            case 9 ->
                new Either(new All(List.of(logic(stratum, depth - 1), logic(stratum, depth - 1))), logic(stratum, 0));
            case 10 ->
                new IfThenElse(
                        List.of(),
                        logic(Math.max(0, stratum - 1), 0),
                        logic(stratum, depth - 1),
                        random.nextBoolean() ? logic(stratum, depth - 1) : null);
            case 11 -> {
                String local = "Local" + locals++;
                yield new Aggregate(
                        generator(Math.max(0, stratum - 1), local),
                        pick(List.of("count", "sum", "max", "min", "newest", "oldest")),
                        local,
                        arg());
            }
            case 12 ->
                withLocal(Math.max(0, stratum - 1), local -> new Call("!=", List.of(local, arg())), logic(stratum, 0));
            default -> call(Kind.LOGIC, stratum);
        };
    }

    private Goal layer(int depth) {
        return switch (random.nextInt(depth == 0 ? 4 : 10)) {
            case 0 -> call(Kind.LAYER, TOP_STRATUM);
            case 1 -> new CopyFrom(call(Kind.IMAGE, TOP_STRATUM));
            case 4 -> new Merge(new All(List.of(new Step("run", arg()), layer(depth - 1))));
            case 5 ->
                new Either(
                        new All(List.of(logic(TOP_STRATUM, 0), layer(depth - 1))),
                        random.nextBoolean() ? layer(0) : logic(TOP_STRATUM, 0));
            case 6 ->
                new IfThenElse(
                        List.of(),
                        logic(TOP_STRATUM - 1, 1),
                        layer(depth - 1),
                        random.nextBoolean() ? layer(depth - 1) : null);
            case 7 -> {
                String local = "Local" + locals++;
                yield new Each(
                        new All(List.of(generator(TOP_STRATUM - 1, local), new Step("run", local))), List.of(local));
            }
            case 8 -> {
                List<String> pair = List.of("Local" + locals++, "Local" + locals++);
                yield new Each(
                        new All(List.of(
                                new Call(pick(List.of("e", "f")), pair),
                                new Call("!=", List.of(pick(pair), arg())),
                                new Step("run", pick(pair)))),
                        pair);
            }
            case 9 -> withLocal(TOP_STRATUM - 1, local -> new Step("run", local), layer(0));
            default -> new Step("run", arg());
        };
    }

    /** An if whose condition binds a variable that only it and its branch see. */
    private Goal withLocal(int stratum, Function<String, Goal> branch, Goal otherwise) {
        String local = "Local" + locals++;
        Goal condition = new All(List.of(generator(stratum, local), new Call("number_lt", List.of(arg(), local))));
        return new IfThenElse(
                List.of(local),
                condition,
                branch.apply(random.nextBoolean() ? local : pick(Model.DOMAIN)),
                random.nextBoolean() ? otherwise : null);
    }

    /** A logic call that binds a local variable. */
    private Call generator(int stratum, String local) {
        return new Call(call(Kind.LOGIC, stratum).name(), List.of(arg(), local));
    }

    private Call call(Kind kind, int stratum) {
        Signature callee = pick(predicates.stream()
                .filter(each -> each.kind() == kind && each.stratum() <= stratum)
                .toList());
        return new Call(callee.name(), List.of(arg(), random.nextInt(4) == 0 ? "_" : arg()));
    }

    private boolean binds(Goal goal, String variable) {
        return goal instanceof Call call
                && predicates.stream()
                        .anyMatch(callee -> callee.name().equals(call.name())
                                && (call.args().get(1).equals(variable)
                                        || (!callee.waits()
                                                && call.args().get(0).equals(variable))));
    }

    private boolean isLogic(Goal goal) {
        return !goal.toString().matches(".*(from|run|set_user|layer|image).*");
    }

    private void fact(Call head) {
        rules.add(new Rule(head, new All(List.of()), 0));
    }

    private String arg() {
        return pick(random.nextInt(6) == 0 ? Model.DOMAIN : VARIABLES);
    }

    private <T> T pick(List<T> choices) {
        return choices.get(random.nextInt(choices.size()));
    }
}
