package dev.modus.cli.flags;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.modus.build.BuildRequest;
import dev.modus.build.CacheLocation;
import dev.modus.build.Output;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import picocli.CommandLine;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.Parameters;

class FlagsTest {
    private static final Map<String, String> ENVIRONMENT =
            Map.of("TOKEN", "hunter2", "SSH_AUTH_SOCK", "/dev/null", "SOURCE_DATE_EPOCH", "86400");

    static class Call {
        @Mixin
        BuilderFlags builder;

        @Mixin
        StepFlags steps;

        @Mixin
        PublishFlags publish;

        @Option(names = "--docker-flags", parameterConsumer = DockerFlags.class)
        String[] dockerFlags;

        @Option(names = "--json", arity = "0..1", preprocessor = OptionalValue.Stdout.class)
        String json;

        @Parameters
        List<String> words;

        static Call of(String... args) {
            return CommandLine.populateCommand(new Call(), args);
        }

        BuildRequest request() {
            builder.opener(ENVIRONMENT);
            publish.platforms();
            return publish.applyTo(steps.applyTo(BuildRequest.of(Path.of("."), List.of()), ENVIRONMENT))
                    .request();
        }
    }

    @Test
    void aBareOptionLeavesTheNextWordAlone() {
        Call call = Call.of("--json", "context", "--ssh", "query");

        assertThat(call.words).containsExactly("context", "query");
        assertThat(call.json).isEqualTo("-");
        assertThat(call.request().sshAgent()).isEqualTo(Path.of("/dev/null"));
        assertThat(Call.of("--json=out.json").json).isEqualTo("out.json");
        assertThat(Call.of("--ssh", "default=/dev/zero").request().sshAgent()).isEqualTo(Path.of("/dev/zero"));
    }

    @Test
    void secretsComeFromFilesAndVariables(@TempDir Path dir) throws IOException {
        Path file = Files.writeString(dir.resolve("a,b"), "from a file\n");

        BuildRequest request = Call.of(
                        "--secret=id=a,\"src=" + file + "\"", "--secret=id=b,env=TOKEN", "--secret=id=TOKEN")
                .request();

        assertThat(request.secrets().values())
                .extracting(secret -> new String(secret.reveal(), UTF_8))
                .containsExactly("hunter2", "from a file\n", "hunter2");
    }

    @Test
    void placesAreWrittenAsForBuildx() {
        BuildRequest request = Call.of(
                        "--cache-from=r.test/c:1",
                        "--cache-from=type=local,src=in",
                        "--cache-to=type=registry,ref=r.test/c:1,mode=max",
                        "--cache-to=inline",
                        "--add-host=a:192.0.2.1",
                        "--add-host=b=[::1]",
                        "--add-host=c:host-gateway",
                        "-o",
                        "tar:a:b.tar")
                .request();

        assertThat(request.cacheFrom())
                .containsExactly(
                        new CacheLocation(CacheLocation.Type.REGISTRY, "r.test/c:1", false),
                        new CacheLocation(CacheLocation.Type.LOCAL, "in", false));
        assertThat(request.cacheTo())
                .containsExactly(
                        new CacheLocation(CacheLocation.Type.REGISTRY, "r.test/c:1", true),
                        new CacheLocation(CacheLocation.Type.INLINE, "", false));
        assertThat(request.extraHosts()).isEqualTo(Map.of("a", "192.0.2.1", "b", "::1", "c", "host-gateway"));
        assertThat(request.outputs()).containsExactly(new Output(Output.Format.TAR, Path.of("a:b.tar")));
        assertThat(request.sourceDateEpoch()).isEqualTo(Instant.parse("1970-01-02T00:00:00Z"));
    }

    @Test
    void twoNamesForOnePlatformCountOnce() {
        assertThat(Call.of("--platform=linux/arm64,linux/amd64", "--platform=linux/aarch64")
                        .publish
                        .platforms())
                .hasToString("[linux/arm64, linux/amd64]");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            --docker-flags=--pull --network=host --load;word
            --docker-flags;--pull --network 'host';word
            --docker-flags;--network;host;--docker-flags;--pull;word
            --docker-flags=--network;--docker-flags=host;--docker-flags=--pull;word
            """)
    void dockerFlagsBecomeOurOptions(String line) {
        Call call = Call.of(line.split(";", -1));

        assertThat(call.request().pull()).isTrue();
        assertThat(call.request().network()).isEqualTo(BuildRequest.Network.HOST);
        assertThat(call.words).containsExactly("word");
    }

    @Test
    void dockerFlagsGiveLabelsAndAnnotations() {
        BuildRequest request =
                Call.of("--docker-flags=--label a=b --annotation=c=d").request();

        assertThat(request.labels()).isEqualTo(Map.of("a", "b"));
        assertThat(request.annotations()).isEqualTo(Map.of("c", "d"));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '^', textBlock = """
            --backend=podman                           | "podman" is not one of auto, buildkit, docker, embedded
            --backend=embedded --builder=unix:///a     | the backend is embedded
            --builder=localhost:1234                   | is no builder's address
            --tlscacert=ca.pem                         | need a --builder at tcp://
            --builder=tcp://a.test:1 --tlskey=k.pem    | without its certificate
            --builder=tcp://a.test:1 --tlsdir=/nowhere | neither ca.pem nor cert.pem
            --secret=hunter2                           | key=value
            --secret=id=a,value=hunter2                | there is no key "value"
            --secret=id=a,env=hunter2                  | with no $
            --secret=id=a,env=UNSET                    | is not set: UNSET
            --secret=src=a                             | id=... is missing
            --secret=id=a,env=TOKEN,src=b              | src cannot be combined
            --secret=id=a,src=/nowhere                 | cannot read /nowhere: no such file
            --secret=id=a,src=/dev/zero                | too large
            --secret=id=TOKEN --secret=id=TOKEN        | "TOKEN" is given twice
            --ssh=other=/a                             | knows no other id
            --ssh=default=/etc/passwd                  | ssh-add
            --cache-to=type=ftp                        | not one of inline, registry, local, gha, s3, azblob
            --cache-to=type=gha,tokn=hunter2           | there is no key "tokn"
            --cache-to=type=gha,bucket=a               | there is no key "bucket"
            --cache-to=type=gha,timeout=hunter2        | timeout needs a duration
            --cache-to=type=gha,token=****             | token is still masked
            --cache-to=type=s3,use_path_style=yes      | needs true or false
            --cache-to=type=azblob,account_url=hunter2 | needs an http or https URL
            --cache-from=type=gha,ignore-error=true    | there is no key "ignore-error"
            --cache-to=type=local,src=a                | there is no key "src"
            --cache-to=type=inline,mode=max            | no mode=max
            --cache-from=inline                        | --cache-from IMAGE
            --cache-from=UPPER                         | not a valid image reference
            --network=bridge                           | not one of default, host, none
            --add-host=a                               | NAME:ADDRESS
            --add-host=a:192.0.2.256                   | no IPv4 or IPv6 address
            --add-host=a:1::2::3                       | no IPv4 or IPv6 address
            --output=out                               | oci:DIR, tar:FILE or files:DIR
            --output=oci:                              | the path is empty
            --platform=arm64                           | is no platform
            --image-export-concurrency=0               | from 1 up
            --docker-flags=--squash                    | no equivalent of --squash; use ::merge
            --docker-flags=--cpu-shares=2              | no equivalent of --cpu-shares
            --docker-flags=--network                   | --network needs a value
            """)
    void aBadValueIsAWrongCall(String line, String message) {
        assertThatThrownBy(() -> Call.of(line.split(" ", -1)).request())
                .isInstanceOf(ParameterException.class)
                .hasMessageContaining(message)
                .hasMessageNotContaining("hunter2");
    }
}
