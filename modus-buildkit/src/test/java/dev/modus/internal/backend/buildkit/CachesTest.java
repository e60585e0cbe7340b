package dev.modus.internal.backend.buildkit;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.modus.build.BuildRequest;
import dev.modus.build.CacheLocation;
import dev.modus.build.ProgressListener;
import dev.modus.internal.backend.buildkit.session.ContentService;
import dev.modus.internal.files.context.HostNames;
import dev.modus.internal.files.tree.ByteText;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** What the engine is told about a cache in a service. Nothing is connected to. */
class CachesTest {
    @TempDir
    Path home;

    private static Map<String, String> pairs(String text) {
        return Stream.of(text.split(" +"))
                .filter(pair -> !pair.isEmpty())
                .collect(Collectors.toMap(pair -> pair.split("=", 2)[0], pair -> pair.split("=", 2)[1]));
    }

    private List<Map<String, String>> imports(CacheLocation.Type type, String attributes, String variables) {
        Map<String, String> environment = new HashMap<>(pairs(variables));
        environment.put("HOME", home.toString());
        BuildRequest request = BuildRequest.of(home, List.of())
                .cacheFrom(List.of(new CacheLocation(type, "", false, pairs(attributes))))
                .request();
        return new Caches(request, environment, new ContentService(), ProgressListener.SILENT)
                .imports().stream().map(entry -> entry.getAttrsMap()).toList();
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            GHA    | ''                | ACTIONS_RUNTIME_TOKEN=t ACTIONS_CACHE_URL=one ACTIONS_RESULTS_URL=two | token=t url=one
            GHA    | version=2         | ACTIONS_RUNTIME_TOKEN=t ACTIONS_RESULTS_URL=two | version=2 token=t url=two url_v2=two
            GHA    | version=1 token=u | ACTIONS_RUNTIME_TOKEN=t ACTIONS_CACHE_URL=one ACTIONS_RESULTS_URL=two ACTIONS_CACHE_SERVICE_V2=1 | version=1 token=u url=one
            S3     | bucket=b          | AWS_DEFAULT_REGION=r AWS_ACCESS_KEY_ID=i AWS_SECRET_ACCESS_KEY=k AWS_SESSION_TOKEN=t | bucket=b region=r access_key_id=i secret_access_key=k session_token=t
            S3     | access_key_id=j secret_access_key=l | AWS_ACCESS_KEY_ID=i AWS_SECRET_ACCESS_KEY=k AWS_SESSION_TOKEN=t | access_key_id=j secret_access_key=l
            AZBLOB | prefix=p          | BUILDKIT_AZURE_STORAGE_PREFIX=q BUILDKIT_AZURE_STORAGE_CONTAINER=c | prefix=p container=c
            """)
    void theEnvironmentFillsInWhatIsNotGiven(CacheLocation.Type type, String given, String variables, String sent) {
        assertThat(imports(type, given, variables)).containsExactly(pairs(sent));
    }

    @Test
    void awsKeysComeFromAProfile() throws IOException {
        Path folder = Files.createDirectory(home.resolve(".aws"));
        Files.writeString(
                folder.resolve("credentials"),
                "[default]\r\naws_access_key_id = i # mine\r\naws_secret_access_key=k#=\r\n");
        Files.writeString(folder.resolve("config"), """
                [profile ci]
                aws_access_key_id = j
                aws_secret_access_key = l
                [profile role]
                role_arn = arn
                aws_access_key_id = j
                aws_secret_access_key = l
                """);

        assertThat(imports(CacheLocation.Type.S3, "", ""))
                .containsExactly(pairs("access_key_id=i secret_access_key=k#="));
        assertThat(imports(CacheLocation.Type.S3, "", "AWS_PROFILE=ci"))
                .containsExactly(pairs("access_key_id=j secret_access_key=l"));
        assertThatThrownBy(() -> imports(CacheLocation.Type.S3, "", "AWS_PROFILE=role"))
                .hasMessageContaining("holds no keys");
    }

    @Test
    void theFileWithAwsKeysMayHaveAnyNameInAnyLocale() throws IOException {
        String file = home + "/" + ByteText.decode(new byte[] {'k', (byte) 0xE9, 'y'});
        Files.writeString(HostNames.path(file), "[default]\naws_access_key_id=i\naws_secret_access_key=k\n");

        assertThat(imports(CacheLocation.Type.S3, "", "AWS_SHARED_CREDENTIALS_FILE=" + file))
                .containsExactly(pairs("access_key_id=i secret_access_key=k"));
    }

    @Test
    void eachNameOfAListIsRead() {
        assertThat(imports(CacheLocation.Type.AZBLOB, "name=a;b", ""))
                .containsExactly(pairs("name=a"), pairs("name=b"));
    }

    @Test
    void aLocationDoesNotPrintItsCredentials() {
        assertThat(new CacheLocation(CacheLocation.Type.GHA, "", false, Map.of("token", "hunter2")).toString())
                .contains("token")
                .doesNotContain("hunter2");
    }
}
