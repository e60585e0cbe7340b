package dev.modus.internal.backend.buildkit.frontend;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.modus.build.BuildRequest.Network;
import dev.modus.internal.image.config.ImageConfig;
import dev.modus.plan.Platform;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class FrontendOptionsTest {
    @Test
    void readsWhatDockerBuildPasses() {
        FrontendOptions options = options(
                "target=app(X), X = \"a\"",
                "platform=linux/amd64,linux/arm64",
                "no-cache=",
                "image-resolve-mode=pull",
                "force-network-mode=none",
                "add-hosts=a=127.0.0.2,b=::1",
                "label:key=a=b",
                "build-arg:BUILDKIT_INLINE_CACHE=1",
                "build-arg:https_proxy=http://proxy",
                "cache-from=old",
                "cache-imports=[{\"Type\": \"local\", \"Attrs\": {\"src\": \"cache\"}}]");

        assertThat(options.query()).isEqualTo("app(X), X = \"a\"");
        assertThat(options.platforms()).map(Platform::architecture).containsExactly("amd64", "arm64");
        assertThat(options.noCache()).isTrue();
        assertThat(options.pull()).isTrue();
        assertThat(options.network()).isEqualTo(Network.NONE);
        assertThat(options.hosts()).isEqualTo(Map.of("a", "127.0.0.2", "b", "::1"));
        assertThat(options.proxies()).isEqualTo(Map.of("HTTPS_PROXY", "http://proxy"));
        assertThat(options.decorate(ImageConfig.scratch(Platform.host())).labels())
                .isEqualTo(Map.of("key", "a=b"));
        assertThat(options.cacheImports())
                .map(cache -> cache.getType() + cache.getAttrsMap())
                .containsExactly("local{src=cache}");
    }

    @Test
    void buildArgumentsSetParameters() {
        FrontendOptions options = options(
                "build-arg:mode=a=b", "build-arg:go_proxy=", "build-arg:BUILDKIT_SYNTAX=x", "build-arg:no_proxy=host");

        assertThat(options.query()).isEmpty();
        assertThat(options.parameters(List.of())).isEqualTo(Map.of("mode", List.of("a=b"), "go_proxy", List.of("")));
        assertThat(options.parameters(List.of("no_proxy"))).containsEntry("no_proxy", List.of("host"));
        assertThat(options.proxies()).containsOnlyKeys("NO_PROXY");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            context=git://host/a   | a remote context
            no-cache=builder       | --no-cache-filter
            shm-size=1024          | --shm-size
            """)
    void refusesWhatItWouldHaveToIgnore(String option, String message) {
        assertThatThrownBy(() -> options(option).query()).hasMessageContaining(message);
    }

    private static FrontendOptions options(String... options) {
        Map<String, String> environment = new HashMap<>();
        for (String option : options) {
            environment.put("BUILDKIT_FRONTEND_OPT_" + environment.size(), option);
        }
        return new FrontendOptions(environment);
    }
}
