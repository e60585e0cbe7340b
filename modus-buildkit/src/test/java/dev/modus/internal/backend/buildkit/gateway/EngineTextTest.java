package dev.modus.internal.backend.buildkit.gateway;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class EngineTextTest {
    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            cannot copy to non-directory: /var/lib/buildkit/snapshots/12/fs/lib | cannot copy to non-directory: /lib
            executor failed running [/bin/sh -c [ a ]: exit code: 9; false]: exit code: 1  | exit code 1
            process "/bin/sh -c exit 137" did not complete successfully: exit code: 137    | exit code 137
            process "/bin/sh -c id" did not complete successfully: unable to find user app | unable to find user app
            failed to calculate checksum of ref abc::def: "/a": not found                  | "/a": not found
            cannot copy to non-directory: /var/lib/docker/overlay2/abc/merged/lib          | cannot copy to non-directory: /lib
            """)
    void givesTheCauseWithoutTheCommandOrTheEnginesOwnNames(String error, String cause) {
        assertThat(EngineText.cause(error)).isEqualTo(cause);
    }
}
