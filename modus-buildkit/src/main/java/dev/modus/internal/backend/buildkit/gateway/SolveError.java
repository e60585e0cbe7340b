package dev.modus.internal.backend.buildkit.gateway;

import com.fasterxml.jackson.databind.JsonNode;
import com.google.protobuf.InvalidProtocolBufferException;
import dev.modus.internal.backend.buildkit.wire.ContainerApi.DetailedStatus;
import dev.modus.internal.backend.buildkit.wire.ContainerApi.StatusDetail;
import dev.modus.internal.image.oci.Json;
import io.grpc.Metadata;
import io.grpc.StatusRuntimeException;
import java.util.List;

/**
 * What the engine says of a failed op, in the details of the call's error.
 *
 * @param digest that of the op; empty if the engine does not say
 * @param name that of the op's vertex; empty if the engine does not say
 * @param mountIds for each mount of a container, a handle on its files as the command left them. The handle is empty for a
 *     mount with no files of its own, and is valid until the job ends.
 */
public record SolveError(String digest, String name, List<String> mountIds) {
    private static final Metadata.Key<byte[]> DETAILS =
            Metadata.Key.of("grpc-status-details-bin", Metadata.BINARY_BYTE_MARSHALLER);

    public static SolveError of(StatusRuntimeException failure) {
        List<StatusDetail> details = details(failure);
        JsonNode solve = find(details, "Solve");
        return new SolveError(
                find(details, "Vertex").path("digest").asText(""),
                solve.path("description").path("llb.customname").asText(""),
                Json.strings(solve.path("mountIDs")));
    }

    static List<StatusDetail> details(StatusRuntimeException failure) {
        Metadata trailers = failure.getTrailers();
        byte[] status = trailers == null ? null : trailers.get(DETAILS);
        try {
            return status == null ? List.of() : DetailedStatus.parseFrom(status).getDetailsList();
        } catch (InvalidProtocolBufferException e) {
            return List.of();
        }
    }

    private static JsonNode find(List<StatusDetail> details, String type) {
        return details.stream()
                .filter(detail -> detail.getTypeUrl().endsWith("/errdefs." + type + "+json"))
                .map(detail -> Json.parse(detail.getValue().toByteArray(), "the engine's error"))
                .findFirst()
                .orElseGet(Json::object);
    }
}
