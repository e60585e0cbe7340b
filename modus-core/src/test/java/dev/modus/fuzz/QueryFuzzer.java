package dev.modus.fuzz;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.modus.Program;
import java.io.IOException;
import java.nio.file.Path;

/** A Jazzer target: any text as a query gives results or diagnostics. */
public final class QueryFuzzer {
    private static final Program PROGRAM = ModusfileFuzzer.LOADER.parse("Modusfile", """
            v("1"). v("2.0"). any(_).
            i("") :- from("x").
            i(S) :- S = f"a${R}", i(R), run(S).
            a(V) :- from(f"x:${V}"), l(V).
            l(V) :- run(V) ; V = "1".
            G::not :- !G.
            S::twice(A) :- S, S, any(A).
            """, Path.of(""));

    private QueryFuzzer() {}

    public static void fuzzerTestOneInput(byte[] input) throws IOException {
        ModusfileFuzzer.ask(PROGRAM, new String(input, UTF_8));
    }
}
