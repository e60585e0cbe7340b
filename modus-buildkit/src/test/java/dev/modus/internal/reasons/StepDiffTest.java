package dev.modus.internal.reasons;

import static org.assertj.core.api.Assertions.assertThat;

import dev.modus.Program;
import dev.modus.build.BuildRequest;
import dev.modus.internal.fingerprint.FingerprintLabel;
import dev.modus.internal.fingerprint.Fingerprints;
import dev.modus.internal.fingerprint.LocalFiles;
import dev.modus.internal.fingerprint.Origins;
import dev.modus.internal.fingerprint.StepFingerprint;
import dev.modus.plan.Git;
import dev.modus.plan.ImageReference;
import dev.modus.plan.Platform;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Collectors;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class StepDiffTest {
    /** An image is what its name says, whatever its tag. */
    private static final Origins ORIGINS = new Origins() {
        @Override
        public String image(ImageReference name, Platform platform) {
            return name.name();
        }

        @Override
        public String commit(Git source) {
            return source.ref();
        }
    };

    private static List<StepFingerprint> steps(String body) throws InterruptedException {
        String modusfile = "app :- " + (body.startsWith("from") ? body : "from('os'), " + body) + ".";
        BuildRequest request = BuildRequest.of(
                        Path.of("."),
                        Program.parse(modusfile.replace('\'', '"')).query("app").plan())
                .request();
        return Fingerprints.of(request, ORIGINS, new LocalFiles(request, null))
                .answers()
                .get("app")
                .targets()
                .get(0)
                .steps();
    }

    private static String describe(List<StepOutline> before, String now) throws InterruptedException {
        return StepDiff.between(before, steps(now)).stream()
                .map(change -> change.index() + " " + change.describe(null))
                .collect(Collectors.joining("; "));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            run('a'), run('b')     | run('a'), run('b')               | ``
            run('a'), run('b')     | run('a'), run('c')               | 2 the command changed
            run('a')               | run('a')::in_env('A', '1')       | 1 the operators on the command changed
            run('a'), run('b')     | run('a'), run('x'), run('b')     | 2 the step is new
            run('a')               | run('a'), run('a')               | 2 the step is new
            run('a'), run('b')     | run('b')                         | 1 a step before it was removed
            run('a'), run('b')     | run('a')                         | 1 a step after it was removed
            run('a'), run('b')     | run('b'), run('a')               | 1 the order of the steps changed; 2 the order of the steps changed
            run('a')               | mkdir('/d'), run('b')            | 1 the step is new; 2 the command changed
            mkdir('/d')            | run('b')                         | 1 the step is new
            run('a')               | run('b'), run('c')               | 1 the step is new or was edited; 2 the step is new or was edited
            from('os:1'), run('a') | from('os:2'), run('a')           | ``
            from('os'), run('a')   | from('other'), run('a')          | 0 the base is now other
            run('a'), from('x')::copy('/a', '/a') | from('os'), from('x')::copy('/a', '/a') | 2 a step before it was removed
            """)
    void namesWhatDiffers(String before, String now, String expected) throws InterruptedException {
        assertThat(describe(steps(before).stream().map(StepOutline::of).toList(), now))
                .isEqualTo(expected);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            run('a'), run('b') | run('a'), run('c')           | 2 the command or its operators changed
            run('a'), run('b') | run('a'), run('x'), run('b') | 2 the step is new
            run('a')           | mkdir('/d'), run('b')        | 1 the step is new or was edited; 2 the step is new or was edited
            """)
    void claimsLessFromALabel(String before, String now, String expected) throws InterruptedException {
        List<StepOutline> label = steps(before).stream()
                .map(FingerprintLabel.Entry::of)
                .map(StepOutline::of)
                .toList();
        assertThat(describe(label, now)).isEqualTo(expected);
    }
}
