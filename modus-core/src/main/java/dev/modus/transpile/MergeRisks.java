package dev.modus.transpile;

import dev.modus.internal.shell.MountParents;
import dev.modus.internal.step.RunDefaults;
import dev.modus.plan.Copy;
import dev.modus.plan.Step;
import dev.modus.source.Diagnostic;
import java.util.ArrayList;
import java.util.List;

/** Warns of what a merge's script may get wrong. A build looks at the files to be sure, which the transpiler cannot do. */
final class MergeRisks {
    private MergeRisks() {}

    static List<Diagnostic> warnings(Step merge, RunDefaults image) {
        List<Diagnostic> warnings = new ArrayList<>();
        for (Step part : merge.parts()) {
            if (part.action() instanceof Copy copy
                    && (copy.image() != null || copy.options().unpack())) {
                warnings.add(Diagnostic.warning(
                                part.span(),
                                "in a Dockerfile, this merged copy may lose capabilities and other extended attributes")
                        .withNote("BusyBox's cp copies none, and an owner that is given by name drops capabilities")
                        .withHelp("if its files have any, move the copy out of the merge"));
            }
        }
        MountParents.of(merge, image).forEach((part, path) -> warnings.add(MountParents.warning(part, path)));
        return warnings;
    }
}
