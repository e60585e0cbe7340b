package dev.modus.internal.backend.buildkit.gateway;

import dev.modus.internal.util.Text;
import io.grpc.StatusRuntimeException;
import java.util.List;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Shortens BuildKit's error messages for users, by dropping prefixes such as "failed to compute cache key". */
public final class EngineText {
    private static final List<String> NOISE = List.of(
            "rpc error: code = \\w+ desc = ",
            "failed to (?:compute|load) cache key: ",
            "failed to calculate checksum of ref \\S+ ",
            "failed to do request: ",
            "failed to walk \\S+: ",
            "failed to resolve source metadata for \\S+ ",
            // The places where the engine mounts a step's files.
            "/\\S*/(?:buildkit-mount\\d+|cachemounts/buildkit\\d+|overlay2/\\w+/(?:merged|diff)|snapshots/\\d+/fs)");

    private EngineText() {}

    /** The message of a failed call. */
    public static String of(StatusRuntimeException failure) {
        String code = failure.getStatus().getCode().toString();
        return tidy(Objects.requireNonNullElse(failure.getStatus().getDescription(), code));
    }

    /** Why a step failed, from the error of its vertex, which repeats the whole command. */
    public static String cause(String error) {
        Matcher exit = Pattern.compile("exit code: (\\d+)$").matcher(error);
        if (exit.find()) {
            return "exit code " + exit.group(1);
        }
        return tidy(error.replaceFirst(
                "(?s)^(?:process \".*\" did not complete successfully|executor failed running \\[.*]): ", ""));
    }

    /** Whether the engine failed to send its answer because a name in it is not UTF-8. */
    static boolean isNotUtf8(StatusRuntimeException failure) {
        return of(failure).contains("invalid UTF-8");
    }

    /** Why a step failed, from the call that asked for it. */
    public static String cause(StatusRuntimeException failure) {
        String text = of(failure);
        return isNotUtf8(failure) || text.matches("(?is).*rst.stream.*")
                ? "the engine could not send its error, as happens when that quotes a name which is not UTF-8"
                : cause(text);
    }

    private static String tidy(String message) {
        return Text.withoutCredentials(message.replaceAll(String.join("|", NOISE), ""));
    }
}
