package dev.modus.cli.flags;

import dev.modus.build.BuildOptions;
import dev.modus.plan.Platform;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** The options that say which images come out of a build, and where they go. */
public final class PublishFlags {
    // The place of these options in --help.
    private static final int ORDER = 10;

    @Spec(Spec.Target.MIXEE)
    private CommandSpec command;

    @Option(
            names = "--platform",
            paramLabel = "OS/ARCH",
            split = ",",
            order = ORDER,
            description = "Build for these platforms. With several, each answer becomes an index. Default: the"
                    + " builder's own.")
    private List<String> platforms = new ArrayList<>();

    @Option(
            names = "--push",
            order = ORDER,
            description = "Push each image to its tags, which must then come from -t or ::tag.")
    private boolean push;

    @Option(
            names = {"-o", "--output"},
            paramLabel = "FORMAT:PATH",
            order = ORDER,
            description = "Also write the images to oci:DIR (one layout), tar:FILE (for docker load) or files:DIR (one"
                    + " folder for each answer).")
    private List<String> outputs = new ArrayList<>();

    @Option(
            names = "--provenance",
            arity = "0..1",
            paramLabel = "min|max",
            order = ORDER,
            preprocessor = AttestationValues.Enabled.class,
            description =
                    "Attach SLSA provenance: the answer, and the digests of the Modusfile and the bases. With max, the"
                            + " steps too.")
    private String provenance = "false";

    @Option(
            names = "--sbom",
            arity = "0..1",
            paramLabel = "generator=IMAGE",
            order = ORDER,
            preprocessor = AttestationValues.Enabled.class,
            description = "Attach a list of each image's packages, made by a scanner image. Default: buildx's.")
    private String sbom = "false";

    @Option(
            names = "--keep-going",
            order = ORDER,
            description = "After a failure, still build every answer that can be built.")
    private boolean keepGoing;

    @Option(
            names = "--image-resolve-concurrency",
            paramLabel = "N",
            order = 850,
            description = "Look up at most N bases at once.")
    private String resolveConcurrency = Integer.toString(Integer.MAX_VALUE);

    @Option(
            names = "--image-export-concurrency",
            paramLabel = "N",
            order = 850,
            description = "Export at most N images at once.")
    private String exportConcurrency = Integer.toString(Integer.MAX_VALUE);

    /** Returns the platforms to build for. An empty list stands for the builder's own. */
    public List<Platform> platforms() {
        return List.copyOf(new LinkedHashSet<>(
                Values.parseEach(command, "--platform", platforms, text -> Platform.parse(text.strip()))));
    }

    public BuildOptions applyTo(BuildOptions options) {
        return options.push(push)
                .explicitPlatforms(!platforms().isEmpty())
                .outputs(Values.parseEach(command, "--output", outputs, Locations::output))
                .provenance(Values.parse(command, "--provenance", provenance, AttestationValues::provenance)
                        .orElse(null))
                .sbom(Values.parse(command, "--sbom", sbom, AttestationValues::sbom)
                        .orElse(null))
                .keepGoing(keepGoing)
                .resolveConcurrency(
                        Values.parse(command, "--image-resolve-concurrency", resolveConcurrency, Values::positive))
                .exportConcurrency(
                        Values.parse(command, "--image-export-concurrency", exportConcurrency, Values::positive));
    }
}
