package dev.modus.internal.fingerprint;

import dev.modus.build.BuildRequest;
import dev.modus.build.Provenance;
import dev.modus.build.Sbom;
import dev.modus.plan.Image;
import java.time.Instant;

/** The options of a request that change its images. The others only say how they are built, and where they go. */
final class RequestOptions {
    private RequestOptions() {}

    /** Returns the digest of the options that a run can notice, or the empty string if none is set. */
    static String ofRuns(BuildRequest request) {
        if (request.network() == BuildRequest.Network.DEFAULT
                && request.extraHosts().isEmpty()) {
            return "";
        }
        return new Hasher()
                .add(request.network().name())
                .add(request.extraHosts())
                .hex();
    }

    /** Returns the digest of the options that change a finished image. One that is not set adds nothing. */
    static String ofAnswer(BuildRequest request, Image answer) {
        Hasher hasher = new Hasher();
        if (request.plans().size() > 1) {
            hasher.add("index");
        }
        if (request.explicitPlatforms() && answer.step().platform() != null) {
            hasher.add("explicit platform");
        }
        if (!request.labels().isEmpty()) {
            hasher.add("labels").add(request.labels());
        }
        if (!request.annotations().isEmpty()) {
            hasher.add("annotations").add(request.annotations());
        }
        Instant epoch = request.sourceDateEpoch();
        if (epoch != null) {
            hasher.add("epoch").add(epoch.getEpochSecond());
        }
        // The builder's id is left out, since it often names one run of a CI job.
        Provenance provenance = request.provenance();
        if (provenance != null) {
            hasher.add("provenance").add(provenance.mode().name());
        }
        Sbom sbom = request.sbom();
        if (sbom != null) {
            hasher.add("sbom").add(sbom.generator()).add(sbom.parameters());
        }
        return hasher.hex();
    }
}
