package dev.modus.internal.transport.remote;

import dev.modus.internal.transport.net.Retries;
import dev.modus.internal.transport.net.Urls;
import dev.modus.internal.util.Text;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;

/**
 * Runs the user's {@code git} for one remote. The user's settings for credentials, proxies and SSH apply. Those that would
 * change the files of a checkout do not, and git never prompts.
 */
final class GitCommand {
    private static final List<String> SETTINGS = List.of(
            "core.autocrlf=false",
            "core.eol=lf",
            "core.symlinks=true",
            "core.attributesFile=/dev/null",
            "core.hooksPath=/dev/null",
            "core.fsmonitor=false",
            "core.logAllRefUpdates=false",
            "core.askPass=",
            "filter.lfs.process=",
            "filter.lfs.smudge=",
            "filter.lfs.required=false",
            "gc.auto=0",
            "maintenance.auto=false",
            "init.defaultBranch=master",
            "protocol.ext.allow=never",
            "http.lowSpeedLimit=1",
            "http.lowSpeedTime=120");

    /** These are set when Modus runs in a git hook, and would turn the commands on the user's own repository. */
    private static final Pattern OF_ANOTHER_REPOSITORY = Pattern.compile(
            "GIT_(DIR|WORK_TREE|COMMON_DIR|INDEX_FILE|OBJECT_DIRECTORY|ALTERNATE_OBJECT_DIRECTORIES|NAMESPACE|PREFIX"
                    + "|SHALLOW_FILE|GRAFT_FILE|QUARANTINE_PATH|TEMPLATE_DIR|DEFAULT_HASH|TRACE.*|CURL_VERBOSE)");

    private static final String LOGIN_HELPER =
            "!f() { printf 'username=%s\\npassword=%s\\n' \"$MODUS_GIT_USER\" \"$MODUS_GIT_PASSWORD\"; }; f";

    private final Path scratch;
    private final List<String> settings = new ArrayList<>(SETTINGS);
    private final Map<String, String> environment;

    /** What git prints is kept for a moment in {@code scratch}, a directory that exists and is no repository. */
    GitCommand(UrlLogin remote, Path scratch, Map<String, String> userEnvironment) throws IOException {
        this.scratch = scratch;
        this.environment = new HashMap<>(userEnvironment);
        environment.keySet().removeIf(OF_ANOTHER_REPOSITORY.asMatchPredicate());
        environment.putAll(Map.of(
                "GIT_TERMINAL_PROMPT", "0",
                "GCM_INTERACTIVE", "never",
                "SSH_ASKPASS", "false",
                "SSH_ASKPASS_REQUIRE", "force",
                "GIT_ATTR_NOSYSTEM", "1",
                "GIT_CEILING_DIRECTORIES", String.valueOf(scratch.getParent()),
                "LC_ALL", "C"));
        if (environment.containsKey("HTTP_PROXY")) {
            // Pulls read this variable in either case, and git only in lower case.
            environment.putIfAbsent("http_proxy", environment.get("HTTP_PROXY"));
        }
        if (remote.isGiven()) {
            logIn(remote);
        }
    }

    /** A helper gives the login to one origin, and keeps it out of arguments, files and the user's own helpers. */
    private void logIn(UrlLogin remote) throws IOException {
        if ((remote.user() + remote.password()).chars().anyMatch(Character::isISOControl)) {
            throw new IOException("the login in the address holds a control character");
        }
        String helper = "credential." + Urls.origin(remote.url()) + ".helper=";
        settings.addAll(List.of(helper, helper + LOGIN_HELPER));
        environment.put("MODUS_GIT_USER", remote.user());
        environment.put("MODUS_GIT_PASSWORD", remote.password());
    }

    /** Runs a command in a directory, and returns its standard output. It tries again after a passing network fault. */
    String run(Path directory, String... arguments) throws IOException, InterruptedException {
        for (int attempts = 1; ; attempts++) {
            try {
                return new GitProcess(settings, environment, scratch).run(directory, "", arguments);
            } catch (GitProcess.Failure e) {
                if (attempts == Retries.MAX_ATTEMPTS || !Retries.soundsPassing(Text.reason(e))) {
                    throw new GitProcess.Failure("git " + arguments[0] + " failed: " + e.getMessage());
                }
                Thread.sleep(Retries.pause(attempts).toMillis());
            }
        }
    }

    /** As {@link #run}, for a command whose failure has a remedy. */
    boolean succeeds(Path directory, String... arguments) throws IOException, InterruptedException {
        try {
            run(directory, arguments);
            return true;
        } catch (GitProcess.Failure e) {
            return false;
        }
    }
}
