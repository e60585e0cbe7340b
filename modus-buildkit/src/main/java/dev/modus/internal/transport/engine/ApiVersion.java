package dev.modus.internal.transport.engine;

import java.util.Arrays;
import java.util.Map;
import java.util.function.Supplier;

/** Chooses the version of the Engine API to speak. */
final class ApiVersion {
    /** The version that Modus is written against. */
    private static final String PREFERRED = "1.45";

    private ApiVersion() {}

    /** {@code DOCKER_API_VERSION}, else the version nearest to ours among those that the engine speaks. */
    static String negotiate(Map<String, String> environment, Supplier<String> newest, Supplier<String> oldest) {
        String forced = environment.getOrDefault("DOCKER_API_VERSION", "").replaceFirst("^v", "");
        if (!forced.isEmpty()) {
            return forced;
        }
        String ceiling = newest.get();
        if (isVersion(ceiling) && compare(ceiling, PREFERRED) <= 0) {
            return ceiling;
        }
        String floor = oldest.get();
        return isVersion(floor) && compare(floor, PREFERRED) > 0 ? floor : PREFERRED;
    }

    /** Version 1.53 deprecated the {@code /grpc} route, in favour of gRPC on the API's own socket. */
    static boolean servesGrpcDirectly(String newest) {
        return isVersion(newest) && compare(newest, "1.53") >= 0;
    }

    /** Since version 1.48, the details of an image in the containerd store have its descriptor. */
    static boolean showsDescriptors(String newest) {
        return isVersion(newest) && compare(newest, "1.48") >= 0;
    }

    private static boolean isVersion(String text) {
        return text.matches("\\d{1,4}\\.\\d{1,4}");
    }

    private static int compare(String a, String b) {
        return Arrays.compare(numbers(a), numbers(b));
    }

    private static int[] numbers(String version) {
        return Arrays.stream(version.split("\\.", -1))
                .mapToInt(Integer::parseInt)
                .toArray();
    }
}
