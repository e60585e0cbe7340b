package dev.modus.e2e;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class OddDestinationsIT {
    @ParameterizedTest
    @CsvSource({"buildkit", "docker"})
    void aWriteOntoADirectoryIsAsInDockerAndAShellNeedNotBeOne(String backend) {
        Engine engine = Engine.any();
        Project project = Project.of("""
                app :-
                    from("alpine"),
                    write("/tmp", "alone"),
                    (write("/root", "merged"), run("rm /bin/sh"))::merge,
                    write("/bin/sh", "#!/bin/ash\\necho $* >>/log")::chmod("755"),
                    run("hello").
                """);

        Result result = new Backend(backend, engine)
                .build(project, "app", "-t", "odd-destinations:" + backend)
                .succeeds();

        ImageContent image = engine.image(result.json().at("/0/digest").asText());
        assertThat(image.text("/tmp/EOF")).isEqualTo("alone");
        assertThat(image.text("/root/EOF")).isEqualTo("merged");
        assertThat(image.text("/log")).isEqualTo("-c hello\n");
    }
}
