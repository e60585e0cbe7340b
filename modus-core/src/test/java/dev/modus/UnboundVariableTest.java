package dev.modus;

import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.modus.source.ModusException;
import org.junit.jupiter.api.Test;

/** The error names the input that is missing, and not a variable that would be computed from it. */
class UnboundVariableTest {
    @Test
    void blamesTheInputOfABuiltinWithSeveralOutputs() {
        assertBlames("V", "p :- number_gt(Major, \"1\"), semver_parts(V, Major, _, _).");
    }

    @Test
    void blamesTheInputOfAnFString() {
        assertBlames("A", "p :- string_contains(Text, \"x\"), Text = f\"a${A}\".");
    }

    private static void assertBlames(String variable, String program) {
        Query query = Program.parse(program).query("p");
        String message = assertThrows(ModusException.class, query::first).getMessage();
        assertTrue(message.contains("variable `" + variable + "` never gets a value"), message);
    }
}
