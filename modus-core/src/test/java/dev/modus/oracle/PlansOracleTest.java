package dev.modus.oracle;

import static org.assertj.core.api.Assertions.assertThat;

import dev.modus.Program;
import dev.modus.Query;
import dev.modus.oracle.Model.Call;
import dev.modus.plan.Image;
import dev.modus.plan.Layer;
import dev.modus.plan.Step;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;

/** Compares the layers of each plan with the fewest that {@link NaiveEvaluator} finds, on random programs. */
class PlansOracleTest {
    private static final int PROGRAMS = Integer.getInteger("oracle.programs", 100);

    @Test
    void plansTheFewestLayers() {
        Random seeds = new Random(2);
        int planned = 0;
        for (int i = 0; i < PROGRAMS; i++) {
            RandomProgram random = new RandomProgram(seeds.nextLong());
            String text = random.text(seeds.nextLong());
            Query query = Program.parse(text).query("image1(A, B), value(A)");
            if (query.first().isPresent()) {
                planned++;
                NaiveEvaluator oracle = new NaiveEvaluator(random.rules);
                List<Image> images = query.plan().images();
                for (Image image : images) {
                    assertThat(layers(image.step()))
                            .as("%s in%n%s", image.literal(), text)
                            .isEqualTo(oracle.cost(new Call("image1", image.args())));
                }
                assertThat(query.proofs()).hasSameSizeAs(images);
            }
        }
        assertThat(planned).as("programs with an image").isGreaterThan(PROGRAMS * 2 / 5);
    }

    private static long layers(Step step) {
        return (step.action() instanceof Layer ? 1 : 0)
                + step.inputs().stream().mapToLong(PlansOracleTest::layers).sum();
    }
}
