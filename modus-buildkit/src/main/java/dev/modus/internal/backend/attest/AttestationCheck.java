package dev.modus.internal.backend.attest;

import dev.modus.build.BuildRequest;
import dev.modus.build.Output;
import dev.modus.build.Store;
import dev.modus.internal.backend.Backend;
import dev.modus.internal.backend.Feature;
import dev.modus.internal.transport.engine.Engine;
import dev.modus.source.Diagnostic;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Finds, before anything is built, whether the attestations of a request can be made and kept. */
public final class AttestationCheck {
    private static final String CLASSIC = "Docker's classic image store cannot hold attestations";

    private AttestationCheck() {}

    /**
     * Returns an error if they would be lost altogether, and otherwise a message for each destination that will lack them.
     *
     * @param engine the Docker engine that the backend builds into, if any
     */
    public static List<Diagnostic> findings(BuildRequest request, Backend backend, @Nullable Engine engine) {
        if (!request.attests()) {
            return List.of();
        }
        List<Diagnostic> findings = new ArrayList<>();
        if (request.sbom() != null) {
            backend.lacks(Feature.RUN)
                    .ifPresent(lack -> findings.add(Diagnostic.error(
                                    null, "this builder cannot do --sbom, which runs a scanner: " + lack.reason())
                            .withHelp(lack.help())));
        }
        boolean classic = engine != null && !engine.usesContainerdStore();
        boolean keptInStore = !classic && !(backend.store() instanceof Store.Daemon);
        boolean keptElsewhere =
                request.push() || request.outputs().stream().anyMatch(output -> output.format() != Output.Format.FILES);
        if (!keptInStore && !keptElsewhere) {
            findings.add(Diagnostic.error(
                            null,
                            (classic ? CLASSIC : "a buildkitd keeps no images") + ", so " + wanted(request)
                                    + " would be lost")
                    .withHelp("add --push or --output oci:DIR"
                            + (classic ? ", or turn on the containerd image store" : "")));
            return findings;
        } else if (classic) {
            findings.add(Diagnostic.notice(null, CLASSIC + ", so the engine's own copy of each image has none"));
        }
        for (Output output : request.outputs()) {
            Optional<Diagnostic> loss = switch (output.format()) {
                case OCI -> Optional.empty();
                case TAR ->
                    Optional.of(
                            Diagnostic.notice(
                                    null,
                                    output
                                            + " holds the attestations, but `docker load` keeps them only on the containerd image store"));
                case FILES ->
                    Optional.of(
                            Diagnostic.warning(null, output + " cannot hold attestations, and gets only the files"));
            };
            loss.ifPresent(findings::add);
        }
        return findings;
    }

    private static String wanted(BuildRequest request) {
        if (request.sbom() == null) {
            return "the provenance";
        }
        return request.provenance() == null ? "the SBOM" : "the provenance and the SBOM";
    }
}
