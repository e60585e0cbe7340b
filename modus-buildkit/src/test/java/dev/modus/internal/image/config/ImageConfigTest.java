package dev.modus.internal.image.config;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.modus.plan.Platform;
import dev.modus.plan.Setting;
import dev.modus.plan.Setting.Kind;
import java.time.Instant;
import java.util.List;
import org.junit.jupiter.api.Test;

class ImageConfigTest {
    private static ImageConfig parse(String json) {
        return ImageConfig.parse(json.getBytes(UTF_8), "base");
    }

    private static Setting set(Kind kind, String... values) {
        return new Setting(kind, List.of(values), List.of());
    }

    private static String json(ImageConfig config) {
        return new String(config.toJson(), UTF_8);
    }

    @Test
    void scratchIsLabelledWithItsPlatform() {
        assertThat(json(ImageConfig.scratch(Platform.parse("linux/arm/v7")))).isEqualToIgnoringWhitespace("""
                {"architecture": "arm", "os": "linux", "variant": "v7", "config": {"WorkingDir": "/",
                 "Env": ["PATH=/usr/local/sbin:/usr/local/bin:/usr/sbin:/usr/bin:/sbin:/bin"]}}""");
    }

    @Test
    void keepsUnknownKeysAndDropsHowTheBaseWasMade() {
        ImageConfig base = parse("""
                {"created": "2020-01-01T00:00:00Z", "container": "c", "future": [1.50, {"a": null}],
                 "config": {"Env": ["PATH=/bin"], "Cmd": ["sh"], "Future": true}}""");
        assertThat(json(base.with(set(Kind.ENTRYPOINT, "app")).createdAt(Instant.ofEpochSecond(60))))
                .isEqualToIgnoringWhitespace("""
                {"future": [1.50, {"a": null}],
                 "config": {"Env": ["PATH=/bin"], "Cmd": null, "Future": true, "Entrypoint": ["app"]},
                 "created": "1970-01-01T00:01:00Z",
                 "history": [{"created": "1970-01-01T00:01:00Z", "created_by": "set_entrypoint([\\"app\\"])",
                              "comment": "modus", "empty_layer": true}]}""");
    }

    @Test
    void keysMatchInAnyCaseAndTheNamesOfLabelsDoNot() {
        ImageConfig base = parse("""
                {"OS": "linux", "Created": "2020-01-01T00:00:00Z", "RootFS": {"Diff_IDs": ["a"]},
                 "History": [{"Empty_Layer": true}, {}],
                 "config": {"Env": ["PATH=/lost"], "user": "app", "Labels": {"env": "1"}},
                 "Config": {"env": ["PATH=/bin"], "User": null, "labels": {"ENV": "2"}}}""");
        assertThat(json(base)).isEqualToIgnoringWhitespace("""
                {"os": "linux", "rootfs": {"diff_ids": ["a"]}, "history": [{"empty_layer": true}, {}],
                 "config": {"Env": ["PATH=/bin"], "User": "app", "Labels": {"env": "1", "ENV": "2"}}}""");
    }

    @Test
    void aSettingLeavesItsParentAlone() {
        ImageConfig parent = parse("{\"config\": {\"Labels\": {\"a\": \"1\"}, \"Volumes\": null}}");
        String before = json(parent);
        ImageConfig child = parent.with(set(Kind.LABEL, "b", "2"))
                .with(set(Kind.VOLUME, "/v"))
                .with(set(Kind.ENV, "A", ""));
        assertThat(child.labels()).containsOnlyKeys("a", "b");
        assertThat(json(parent)).isEqualTo(before);
    }

    @Test
    void variablesKeepTheirPlaceAndAreNeverExpanded() {
        ImageConfig config = parse("{\"config\": {\"Env\": [\"A=1\", \"AB=2\", \"PATH=\"]}}")
                .with(set(Kind.ENV, "A", "$AB"))
                .with(set(Kind.APPEND_PATH, "/x"))
                .with(set(Kind.APPEND_PATH, "/y"));
        assertThat(config.environment()).containsExactly("A=$AB", "AB=2", "PATH=/x:/y");
    }

    @Test
    void aBasesShellIsKeptAndNotUsed() {
        ImageConfig base = parse("{\"config\": {\"Shell\": [\"pwsh\"]}}");
        assertThat(json(base)).contains("pwsh");
        assertThat(base.shell()).containsExactly("/bin/sh", "-c");
        assertThat(base.with(set(Kind.SHELL, "bash", "-c"))
                        .with(set(Kind.USER, "a"))
                        .shell())
                .containsExactly("bash", "-c");
    }

    @Test
    void aWorkdirStartsAtThePreviousOne() {
        assertThat(parse("{}")
                        .with(set(Kind.WORKDIR, "a/b"))
                        .with(set(Kind.WORKDIR, "../c/"))
                        .workdir())
                .isEqualTo("/a/c");
    }

    @Test
    void aBasesHistoryIsMadeToFitItsLayers() {
        assertThat(json(parse("{\"rootfs\": {\"diff_ids\": [\"a\", \"b\"]}}"))).contains("\"history\":[{},{}]");
        assertThat(json(parse("{\"rootfs\": {\"diff_ids\": [\"a\"]}, \"history\": [{}, {}]}")))
                .contains("\"history\":[{},{\"empty_layer\":true}]");
    }
}
