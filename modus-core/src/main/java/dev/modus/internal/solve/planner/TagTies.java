package dev.modus.internal.solve.planner;

import dev.modus.internal.solve.prover.Claim;
import dev.modus.internal.solve.prover.Derivation;
import dev.modus.source.Diagnostic;

/** The warning for tied proofs that give one image different tags. */
public final class TagTies {
    private static final String ADVICE =
            "to give the image every tag, write (goal, tag(T))::each(T), or join the tags with `,`";

    private TagTies() {}

    static Diagnostic warning(Claim claim, Derivation chosen, Derivation rival) {
        Diagnostic warning = Diagnostic.warning(
                chosen.rule().span(),
                "`" + claim.predicate().name()
                        + "` has proofs that differ only in their tags; only the first one's are used");
        return (chosen.rule().order() == rival.rule().order()
                        ? warning
                        : warning.withNote(rival.rule().span(), "this alternative is not used"))
                .withHelp(ADVICE);
    }

    public static boolean isOne(Diagnostic tie) {
        return ADVICE.equals(tie.help());
    }
}
