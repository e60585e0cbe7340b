package dev.modus.oracle;

import dev.modus.oracle.Model.All;
import dev.modus.oracle.Model.Call;
import dev.modus.oracle.Model.CopyFrom;
import dev.modus.oracle.Model.Either;
import dev.modus.oracle.Model.Goal;
import dev.modus.oracle.Model.Merge;
import dev.modus.oracle.Model.Not;
import dev.modus.oracle.Model.Rule;
import dev.modus.oracle.Model.Step;
import java.util.ArrayList;
import java.util.HashMap;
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

    private boolean apply(Rule rule) {
        boolean improved = false;
        for (List<String> values : tuples(RandomProgram.VARIABLES.size())) {
            for (boolean merged : List.of(false, true)) {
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

    private long cost(Goal goal, List<String> values, boolean merged) {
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
        } else if (goal instanceof Step step) {
            return step.name().equals("run") ? layer : 0;
        } else if (goal instanceof CopyFrom copy) {
            return layer + cost(copy.image(), values, false);
        } else if (goal instanceof Merge merge) {
            return layer + cost(merge.layers(), values, true);
        }
        return costOfCall(ground((Call) goal, values), merged);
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
            default -> costs.getOrDefault(new Atom(call, merged), FALSE);
        };
    }

    private static long truth(boolean holds) {
        return holds ? 0 : FALSE;
    }

    private static Call ground(Call call, List<String> values) {
        return new Call(
                call.name(),
                call.args().stream()
                        .map(arg -> RandomProgram.VARIABLES.contains(arg)
                                ? values.get(RandomProgram.VARIABLES.indexOf(arg))
                                : arg)
                        .toList());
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
