package dev.modus.internal.backend;

import static org.assertj.core.api.Assertions.assertThat;

import dev.modus.plan.Action;
import dev.modus.plan.Plan;
import dev.modus.plan.Step;
import dev.modus.render.PlanJson;
import dev.modus.render.PlanText;
import java.io.IOException;
import java.io.StringWriter;
import java.io.Writer;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** A change to any component of any action gives another step, and shows in the plan's JSON and text. */
class StepDescriptionTest {
    @Test
    void everyKindOfActionHasASample() {
        assertThat(ActionSamples.SAMPLES)
                .<Class<?>>map(Object::getClass)
                .containsExactlyInAnyOrderElementsOf(records(Action.class).toList());
    }

    private static Stream<Class<?>> records(Class<?> type) {
        return type.isRecord()
                ? Stream.of(type)
                : Stream.of(type.getPermittedSubclasses()).flatMap(StepDescriptionTest::records);
    }

    @ParameterizedTest(name = "{0}")
    @MethodSource("dev.modus.internal.backend.ActionSamples#changes")
    void aChangeGivesAnotherStepAndOtherJsonAndText(String component, Step before, Step after) throws IOException {
        assertThat(after).as(component).isNotSameAs(before);
        assertThat(render(after, PlanJson::write)).isNotEqualTo(render(before, PlanJson::write));
        assertThat(render(after, PlanText::write)).isNotEqualTo(render(before, PlanText::write));
    }

    private interface Renderer {
        void write(Plan plan, Writer out) throws IOException;
    }

    private static String render(Step step, Renderer renderer) throws IOException {
        StringWriter out = new StringWriter();
        renderer.write(ActionSamples.plan(step), out);
        return out.toString();
    }
}
