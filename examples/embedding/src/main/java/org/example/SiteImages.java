package org.example;

import dev.modus.JavaPredicate;
import dev.modus.Program;
import dev.modus.build.BuildRequest;
import dev.modus.build.BuildResult;
import dev.modus.build.Builder;
import dev.modus.build.ProgressListener;
import dev.modus.build.Task;
import dev.modus.builders.Builders;
import dev.modus.plan.Plan;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Optional;

/** Builds an image for each language. The rules are in a Modusfile; the facts and one predicate come from Java. */
public final class SiteImages {
    private record Translation(String code, String name) {}

    private SiteImages() {}

    public static void main(String[] args) throws InterruptedException {
        Program program = Program.loadResource(SiteImages.class.getClassLoader(), "site.Modusfile")
                .withFacts("language", List.of("de", "en"))
                .withPredicate(JavaPredicate.function("language_name", "+-", inputs -> ownName(inputs.get(0))));

        program.query("language(Code), language_name(Code, Name)").stream(Translation.class)
                .forEach(translation -> System.out.println(translation.code() + " is " + translation.name()));

        Plan plan = program.query("site(Code)").tags(List.of("site:${Code}")).plan();
        try (Builder builder = Builders.open()) {
            BuildResult result = builder.build(BuildRequest.of(Path.of("site"), plan).request(), new Log());
            result.images().forEach(built -> System.out.println(built.image().tags() + " " + built.digest()));
            if (!result.succeeded()) {
                throw new IllegalStateException("the build failed: " + result.failures());
            }
        }
    }

    private static Optional<String> ownName(String code) {
        Locale locale = Locale.forLanguageTag(code);
        return Optional.of(locale.getDisplayLanguage(locale)).filter(name -> !name.equals(code));
    }

    private static final class Log implements ProgressListener {
        @Override
        public void finished(Task task, Outcome outcome) {
            System.err.println(outcome + " " + task.name());
        }
    }
}
