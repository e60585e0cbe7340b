package dev.modus.oracle;

import java.util.List;
import java.util.stream.Collectors;

/** Programs as the oracle sees them. It shares no code with the product, which gets only the printed text. */
interface Model {
    /** Every value of every variable. They are numbers, and some are the concatenation of two others. */
    List<String> DOMAIN = List.of("1", "2", "11", "12");

    /** An argument is a variable (a capital letter, or {@code Local} and a number), {@code _}, or a value. */
    static String print(String arg) {
        return DOMAIN.contains(arg) ? '"' + arg + '"' : arg;
    }

    interface Goal {}

    /** A call of the program's own predicate, or of {@code number_lt}, {@code string_concat}, {@code =} or {@code !=}. */
    record Call(String name, List<String> args) implements Goal {
        @Override
        public String toString() {
            List<String> printed = args.stream().map(Model::print).toList();
            return name.endsWith("=")
                    ? String.join(" " + name + " ", printed)
                    : name + "(" + String.join(", ", printed) + ")";
        }
    }

    record Not(Goal goal) implements Goal {
        @Override
        public String toString() {
            return "!(" + goal + ")";
        }
    }

    record All(List<Goal> goals) implements Goal {
        @Override
        public String toString() {
            return goals.stream().map(Goal::toString).collect(Collectors.joining(", ", "(", ")"));
        }
    }

    record Either(Goal left, Goal right) implements Goal {
        @Override
        public String toString() {
            return "(" + left + " ; " + right + ")";
        }
    }

    /** The else may be null. The local variables appear only in the condition and its branch. */
    record IfThenElse(List<String> locals, Goal condition, Goal then, Goal otherwise) implements Goal {
        @Override
        public String toString() {
            return "(" + condition + " -> " + then + (otherwise == null ? "" : " ; " + otherwise) + ")";
        }
    }

    /** The layers for each value of the variables, which no other goal uses. */
    record Each(All layers, List<String> variables) implements Goal {
        @Override
        public String toString() {
            return layers + "::each(" + (variables.size() == 1 ? variables.get(0) : variables) + ")";
        }
    }

    /** An aggregate over a variable that no other goal uses. */
    record Aggregate(Call goal, String name, String variable, String result) implements Goal {
        @Override
        public String toString() {
            return goal + "::" + name + "(" + variable + ", " + print(result) + ")";
        }
    }

    /** {@code from} or {@code set_user}, which cost nothing, or {@code run}, which costs one layer. */
    record Step(String name, String arg) implements Goal {
        @Override
        public String toString() {
            return name + "(" + print(arg) + ")";
        }
    }

    record CopyFrom(Call image) implements Goal {
        @Override
        public String toString() {
            return image + "::copy(\"a\", \"b\")";
        }
    }

    record Merge(All layers) implements Goal {
        @Override
        public String toString() {
            return layers + "::merge";
        }
    }

    /** A predicate negates only those of a lower stratum. */
    record Rule(Call head, All body, int stratum) {
        @Override
        public String toString() {
            return head + (body.goals().isEmpty() ? "." : " :- " + body + ".");
        }
    }
}
