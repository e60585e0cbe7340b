package dev.modus.transpile;

import static org.assertj.core.api.Assertions.assertThat;

import dev.modus.Program;
import org.junit.jupiter.api.Test;

class BakeFileTest {
    @Test
    void hclGetsOnlyTheEscapesThatItHas() {
        Dockerfile dockerfile =
                Dockerfile.of(Program.parse("a :- from(\"x\").").query("a").plan());

        assertThat(new BakeFile(dockerfile, "\f\b\\b\n", "Dockerfile", null).hcl())
                .contains("context = \"\\u000c\\u0008\\\\b\\n\"");
    }
}
