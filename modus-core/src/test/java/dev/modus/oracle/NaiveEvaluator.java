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
import java.util.HashMap;
import java.util.IntSummaryStatistics;
import java.util.List;
import java.util.Map;

/** The meaning of a program, the slow and obvious way: try every rule with every value until nothing improves. */
final class NaiveEvaluator {
    static final long FALSE = Long.MAX_VALUE / 1024;

    private record Atom(Call call, boolean merged) {}

    private final Map<Atom, Long> costs = new HashMap<>();

    NaiveEvaluator(List<Rule> rules) {
        for (int stratum = 0; stratum <= RandomProgram.TOP_STRATUM; stratum++) {
            for (boolean improved = true; improved; ) {
                improved = false;
                for (Rule rule : rules) {
                    improved |= rule.stratum() == stratum && apply(rule);
                }
            }
        }
    }

    /** The fewest layers that prove a call without variables, or {@link #FALSE}. */
    long cost(Call call) {
        return costs.getOrDefault(new Atom(call, false), FALSE);
    }

    /** The arguments for which a predicate holds. */
    List<List<String>> answers(String predicate) {
        return tuples(2).stream()
                .filter(args -> cost(new Call(predicate, args)) < FALSE)
                .toList();
    }

    private boolean apply(Rule rule) {
        boolean improved = false;
        for (Map<String, String> values : extensions(Map.of(), RandomProgram.VARIABLES)) {
            for (boolean merged : rule.stratum() == RandomProgram.TOP_STRATUM ? List.of(false, true) : List.of(false)) {
                Atom head = new Atom(ground(rule.head(), values), merged);
                long cost = cost(rule.body(), values, merged);
                if (cost < costs.getOrDefault(head, FALSE)) {
                    costs.put(head, cost);
                    improved = true;
                }
            }
        }
        return improved;
    }

    private long cost(Goal goal, Map<String, String> values, boolean merged) {
        int layer = merged ? 0 : 1;
        if (goal instanceof All all) {
            return Math.min(
                    FALSE,
                    all.goals().stream()
                            .mapToLong(each -> cost(each, values, merged))
                            .sum());
        } else if (goal instanceof Either either) {
            return Math.min(cost(either.left(), values, merged), cost(either.right(), values, merged));
        } else if (goal instanceof Not not) {
            return cost(not.goal(), values, merged) < FALSE ? FALSE : 0;
        } else if (goal instanceof IfThenElse choice) {
            return extensions(values, choice.locals()).stream()
                    .filter(more -> cost(choice.condition(), more, merged) < FALSE)
                    .mapToLong(more -> cost(choice.then(), more, merged))
                    .min()
                    .orElseGet(() -> choice.otherwise() == null ? 0 : cost(choice.otherwise(), values, merged));
        } else if (goal instanceof Each each) {
            return extensions(values, each.variables()).stream()
                    .mapToLong(more -> cost(each.layers(), more, merged))
                    .filter(cost -> cost < FALSE)
                    .sum();
        } else if (goal instanceof Aggregate aggregate) {
            return truth(holds(aggregate, values));
        } else if (goal instanceof Step step) {
            return step.name().equals("run") ? layer : 0;
        } else if (goal instanceof CopyFrom copy) {
            return layer + cost(copy.image(), values, false);
        } else if (goal instanceof Merge merge) {
            return layer + cost(merge.layers(), values, true);
        }
        return costOfCall(ground((Call) goal, values), merged);
    }

    /** The domain's values have the same order as numbers and as versions. */
    private boolean holds(Aggregate aggregate, Map<String, String> values) {
        IntSummaryStatistics found = Model.DOMAIN.stream()
                .filter(value -> cost(aggregate.goal(), with(values, aggregate.variable(), value), false) < FALSE)
                .mapToInt(Integer::parseInt)
                .summaryStatistics();
        long result = switch (aggregate.name()) {
            case "count" -> found.getCount();
            case "sum" -> found.getSum();
            case "max", "newest" -> found.getMax();
            default -> found.getMin();
        };
        return Long.toString(result).equals(values.getOrDefault(aggregate.result(), aggregate.result()));
    }

    /** Every way to give values to more variables. */
    private static List<Map<String, String>> extensions(Map<String, String> values, List<String> variables) {
        List<Map<String, String>> all = List.of(values);
        for (String variable : variables) {
            all = all.stream()
                    .flatMap(some -> Model.DOMAIN.stream().map(value -> with(some, variable, value)))
                    .toList();
        }
        return all;
    }

    private static Map<String, String> with(Map<String, String> values, String variable, String value) {
        Map<String, String> more = new HashMap<>(values);
        more.put(variable, value);
        return more;
    }

    private long costOfCall(Call call, boolean merged) {
        List<String> args = call.args();
        if (args.contains("_")) {
            return Model.DOMAIN.stream()
                    .mapToLong(value -> {
                        List<String> filled = new ArrayList<>(args);
                        filled.set(args.indexOf("_"), value);
                        return costOfCall(new Call(call.name(), filled), merged);
                    })
                    .min()
                    .orElseThrow();
        }
        return switch (call.name()) {
            case "=" -> truth(args.get(0).equals(args.get(1)));
            case "!=" -> truth(!args.get(0).equals(args.get(1)));
            case "number_lt" -> truth(Integer.parseInt(args.get(0)) < Integer.parseInt(args.get(1)));
            case "string_concat" -> truth((args.get(0) + args.get(1)).equals(args.get(2)));
            default -> costs.getOrDefault(new Atom(call, merged && call.name().startsWith("layer")), FALSE);
        };
    }

    private static long truth(boolean holds) {
        return holds ? 0 : FALSE;
    }

    private static Call ground(Call call, Map<String, String> values) {
        return new Call(
                call.name(),
                call.args().stream().map(arg -> values.getOrDefault(arg, arg)).toList());
    }

    static List<List<String>> tuples(int size) {
        List<List<String>> tuples = new ArrayList<>();
        for (List<String> shorter : size == 0 ? List.<List<String>>of() : tuples(size - 1)) {
            for (String value : Model.DOMAIN) {
                List<String> tuple = new ArrayList<>(shorter);
                tuple.add(value);
                tuples.add(tuple);
            }
        }
        return size == 0 ? List.of(List.of()) : tuples;
    }
}
