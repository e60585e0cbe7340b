package dev.modus.builders;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.modus.Program;
import dev.modus.build.BuildOptions;
import dev.modus.build.BuildRequest;
import dev.modus.build.BuildResult;
import dev.modus.build.Builder;
import dev.modus.build.BuilderAddress;
import dev.modus.build.ContainerOptions;
import dev.modus.build.Output;
import dev.modus.build.ProgressListener;
import dev.modus.build.StoredImage;
import dev.modus.build.Task;
import dev.modus.internal.transport.engine.Engine;
import dev.modus.internal.transport.engine.UnnamedEngine;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The API as a program calls it, with no engine. */
class BuildersTest {
    @TempDir
    Path home;

    private Map<String, String> environment() {
        return Map.of("HOME", home.toString(), "TMPDIR", home.toString());
    }

    private Builder embedded() {
        return Builders.open(BackendChoice.EMBEDDED, List.of(), environment());
    }

    private BuildOptions options() {
        Program program = Program.parse("app(X) :- (X = \"b\"; X = \"a\"), from(\"scratch\")::set_env(\"X\", X).");
        return BuildRequest.of(home, program.query("app(X)").plan());
    }

    @Test
    void aPlanGoesInAndImagesComeOut() throws InterruptedException {
        try (Builder builder = embedded()) {
            BuildResult result = builder.build(options().request(), ProgressListener.SILENT);

            assertThat(result.images())
                    .extracting(built -> built.image().literal())
                    .containsExactly("app(\"a\")", "app(\"b\")");
            assertThat(builder.images())
                    .extracting(StoredImage::digest)
                    .containsExactlyInAnyOrder(
                            result.images().get(0).digest(),
                            result.images().get(1).digest());
        }
    }

    @Test
    void aVolumeWithNoSourceTakesNoOptions() {
        assertThatThrownBy(() -> new ContainerOptions.Volume("", "/data", List.of("ro")))
                .hasMessageContaining("takes no options");
    }

    @Test
    void aRequestDoesNotChangeWithItsOptions() {
        BuildOptions options = options().pull(true);
        BuildRequest request = options.request();
        options.pull(false).push(true);

        assertThat(request.pull()).isTrue();
        assertThat(request.push()).isFalse();
    }

    @Test
    void anInterruptIsReportedAsOneAndLeavesNoOutput() {
        Path archive = home.resolve("out/images.tar");
        BuildRequest request = options()
                .outputs(List.of(new Output(Output.Format.TAR, archive)))
                .request();
        ProgressListener impatient = new ProgressListener() {
            @Override
            public void started(Task task) {
                if (task.name().startsWith("write")) {
                    Thread.currentThread().interrupt();
                }
            }
        };

        try (Builder builder = embedded()) {
            assertThatThrownBy(() -> builder.build(request, impatient)).isInstanceOf(InterruptedException.class);
        }
        assertThat(archive.getParent()).isEmptyDirectory();
    }

    @Test
    void onlyAutoDoesWithoutAnEngineAndItSaysWhy() {
        Engine absent = UnnamedEngine.at(home.resolve("absent.sock"));
        BackendSelector selector = new BackendSelector(environment());

        assertThat(selector.select(BackendChoice.AUTO, absent).description())
                .contains("the embedded builder", "(no engine answers at " + absent.address());
        assertThatThrownBy(() -> selector.select(BackendChoice.BUILDKIT, absent))
                .hasMessageContaining("no engine answers");
        assertThatThrownBy(() -> selector.select(BackendChoice.DOCKER, absent))
                .hasMessageContaining("no engine answers");
    }

    @Test
    void anAddressIsNotIgnoredByAnotherBackend() {
        List<BuilderAddress> addresses = List.of(BuilderAddress.of("unix://" + home.resolve("absent.sock")));

        assertThatThrownBy(() -> Builders.open(BackendChoice.EMBEDDED, addresses, environment()))
                .hasMessageContaining("which the embedded backend does not use");
    }
}
