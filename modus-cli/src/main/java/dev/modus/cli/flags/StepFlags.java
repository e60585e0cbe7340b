package dev.modus.cli.flags;

import dev.modus.build.BuildOptions;
import dev.modus.build.BuildRequest;
import dev.modus.internal.util.Text;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** The options that say how steps run. */
public final class StepFlags {
    // The place of these options in --help.
    private static final int ORDER = 20;

    @Spec(Spec.Target.MIXEE)
    private CommandSpec command;

    @Option(
            names = "--no-cache",
            order = ORDER,
            description = "Run every step again. A step that images share still runs once.")
    private boolean noCache;

    @Option(
            names = "--pull",
            order = ORDER,
            description = "Ask the registry for each base, even when there is a local one.")
    private boolean pull;

    @Option(
            names = "--secret",
            paramLabel = "SECRET",
            order = ORDER,
            description = "For with_secret: id=ID,src=FILE or id=ID,env=VARIABLE.")
    private List<String> secrets = new ArrayList<>();

    @Option(
            names = "--ssh",
            arity = "0..1",
            paramLabel = "default=SOCKET",
            preprocessor = OptionalValue.Agent.class,
            order = ORDER,
            description = "For with_ssh: forward the agent at SSH_AUTH_SOCK, or at SOCKET.")
    private @Nullable String ssh;

    @Option(
            names = "--cache-from",
            paramLabel = "CACHE",
            order = ORDER,
            description = "Also look for steps in IMAGE, type=local,src=DIR, or a cache of type gha, s3 or azblob.")
    private List<String> cacheFrom = new ArrayList<>();

    @Option(
            names = "--cache-to",
            paramLabel = "CACHE",
            order = ORDER,
            description = "Write one cache for all the answers: type=inline, type=registry,ref=IMAGE,"
                    + " type=local,dest=DIR, or type gha, s3 or azblob. With mode=max it covers the images that are only"
                    + " copied from.")
    private List<String> cacheTo = new ArrayList<>();

    @Option(
            names = "--network",
            paramLabel = "MODE",
            order = ORDER,
            description = "The network of each run: default, host or none.")
    private String network = "default";

    @Option(
            names = "--add-host",
            paramLabel = "NAME:ADDRESS",
            order = ORDER,
            description = "Add to /etc/hosts during each run.")
    private List<String> hosts = new ArrayList<>();

    @Option(
            names = "--build-context",
            paramLabel = "NAME=SOURCE",
            order = ORDER,
            description = "For context(NAME): a folder, or docker-image://REFERENCE.")
    private List<String> contexts = new ArrayList<>();

    @Option(names = "--label", paramLabel = "KEY=VALUE", order = ORDER, description = "Set a label on every image.")
    private List<String> labels = new ArrayList<>();

    @Option(
            names = "--annotation",
            paramLabel = "KEY=VALUE",
            order = ORDER,
            description = "Set an annotation on the manifest of every image.")
    private List<String> annotations = new ArrayList<>();

    public BuildOptions applyTo(BuildOptions options, Map<String, String> environment) {
        String epoch = environment.getOrDefault("SOURCE_DATE_EPOCH", "");
        return options.noCache(noCache)
                .pull(pull)
                .secrets(Values.byName(command, "--secret", secrets, text -> Secrets.parse(text, environment)))
                .sshAgent(
                        ssh == null
                                ? null
                                : Values.parse(command, "--ssh", ssh, text -> Secrets.agent(text, environment)))
                .cacheFrom(Values.parseEach(command, "--cache-from", cacheFrom, Locations::cacheFrom))
                .cacheTo(Values.parseEach(command, "--cache-to", cacheTo, Locations::cacheTo))
                .network(Values.parse(
                        command, "--network", network, text -> Values.choice(text, BuildRequest.Network.values())))
                .extraHosts(Values.byName(command, "--add-host", hosts, Locations::host))
                .contexts(Values.byName(command, "--build-context", contexts, Locations::context))
                .labels(Values.byName(command, "--label", labels, Values::keyAndValue))
                .annotations(Values.byName(command, "--annotation", annotations, Values::annotation))
                .proxies(DockerFlags.proxies(command, environment))
                .sourceDateEpoch(
                        epoch.isEmpty() ? null : Values.parse(command, "SOURCE_DATE_EPOCH", epoch, StepFlags::instant));
    }

    private static Instant instant(String seconds) {
        // Eleven digits reach the year 5138, so a longer number must be in milliseconds.
        if (!seconds.matches("[0-9]{1,11}")) {
            throw new IllegalArgumentException(Text.quote(seconds)
                    + " is no number of seconds since 1970, such as `git log -1 --format=%ct` prints");
        }
        return Instant.ofEpochSecond(Long.parseLong(seconds));
    }
}
