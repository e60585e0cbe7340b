package dev.modus.internal.files.copy;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.modus.internal.files.tree.Owner;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class AccountsTest {
    private final Accounts accounts = new Accounts(Trees.of(List.of(
            Trees.entry("etc->real"),
            Trees.file("/real/passwd", "damaged\nodd:x:many:1\napp:x:100:200::/:/bin/sh\napp:x:101:201::/:/bin/sh\n"),
            Trees.file("/real/group", "staff:x:50:app\n"))));

    @ParameterizedTest
    @CsvSource({"app, 100, 200", "100, 100, 200", "7, 7, 0", "app:staff, 100, 50", "app:9, 100, 9", "'', 0, 0"})
    void aProcessHasTheGroupOfItsUserUnlessOneIsGiven(String account, long uid, long gid) {
        assertThat(accounts.ofProcess(account)).isEqualTo(new Owner(uid, gid));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            nobody    | the image has no user "nobody" in /etc/passwd
            odd       | the image has no user "odd" in /etc/passwd
            app:wheel | the image has no group "wheel" in /etc/group
            """)
    void namesAnUnknownAccount(String account, String message) {
        assertThatThrownBy(() -> accounts.ofProcess(account)).hasMessageContaining(message);
    }

    @Test
    void rootAndNumbersNeedNoFiles() {
        Accounts empty = new Accounts(Trees.parse(""));

        assertThat(empty.ofProcess("root:root")).isEqualTo(Owner.ROOT);
        assertThat(empty.ofProcess("3:4")).isEqualTo(new Owner(3, 4));
    }
}
